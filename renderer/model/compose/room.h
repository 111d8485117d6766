/* Looking round from the eye, to learn whether it is indoors and how large the room is. */
#ifndef MODEL_COMPOSE_ROOM_H
#define MODEL_COMPOSE_ROOM_H

#include "camera.h"

typedef struct room {
    bool is_indoors;
    bool is_sheltered; /* it is indoors, or at a window or a door; the rest are known only then */
    vec3 middle;       /* halfway from the eye to the mean of what it sees */
    float reach;       /* nearly all that it sees is within this along each axis */
} room;

/* `frame` gives the draws and the clip planes, and `size` is the world's. */
adj_status survey_room(adj_renderer *renderer, const adj_frame *frame, const vec3 eye, float size,
                       room *out);

#endif
