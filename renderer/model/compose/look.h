/* What surrounds the subject: its environment, key light, shadows, floor and backdrop. */
#ifndef MODEL_COMPOSE_LOOK_H
#define MODEL_COMPOSE_LOOK_H

#include "lights.h"

/* Each is made when it is first wanted. */
typedef struct composer_assets {
    adj_environment *surroundings[ADJ_SURROUNDINGS_NONE + 1];
    adj_mesh *floor;
    frame_lights lights;
    uint32_t threads;
} composer_assets;

void release_composer_assets(composer_assets *p);

/* The view's look, with nothing left to default. */
adj_look settle_look(const adj_view *view, const subject *s);

/* Gives the frame everything that a settled look decides. */
adj_status apply_look(const adj_view *view, const adj_look *l, subject *s, composer_assets *p,
                      adj_frame *frame);

#endif
