/* A composer's probes: where they go, filling them, and giving them to a frame. */
#ifndef MODEL_COMPOSE_BOUNCE_H
#define MODEL_COMPOSE_BOUNCE_H

#include "room.h"
#include "subject.h"

typedef struct placed_probes {
    adj_probes *probes;
    adj_probes_desc desc;
} placed_probes;

typedef struct bounced_light {
    placed_probes filled;
    placed_probes shown;   /* by a view that hurries, and which fade to the others */
    uint32_t rounds_shown; /* of the fill, that they have faded all the way to */
    bool is_wanted;        /* by the view that was last lit, like the next two */
    bool is_dark;
    room room;
    uint64_t room_key;     /* a hash of what that was found from */
    adj_probes_desc whole; /* the box around all that is still, and the bundles that suit that */
    uint64_t whole_key;
    array still_draws, still_lights;
} bounced_light;

void release_bounced_light(bounced_light *b);

/* Whether the look has probes, or may have them once the eye is known to be indoors. */
bool may_bounce(const adj_look *asked);

/* For a frame that has its look. `asked` is that look as it was given. `work` may be NULL. */
adj_status light_room(bounced_light *b, adj_renderer *renderer, const adj_look *asked,
                      const subject *s, const camera *c, const adj_frame *frame,
                      const adj_work_desc *work);

/* Gives the frame what light_room() last found, and settles the look's switches that follow. */
adj_status give_probes(bounced_light *b, const adj_view *view, adj_look *look, adj_frame *frame);

#endif
