/* A frame's lights: the key light, and then the models' and the view's. */
#ifndef MODEL_COMPOSE_LIGHTS_H
#define MODEL_COMPOSE_LIGHTS_H

#include "subject.h"

/* What a frame's lights point into. */
typedef struct frame_lights {
    array lights, places; /* the second has the frame's number for each of the view's lights */
    adj_shader_space space;
} frame_lights;

/* The frame must have its environment. */
adj_status light_frame(const adj_view *view, const adj_look *l, const subject *s,
                       frame_lights *room, adj_frame *frame);

#endif
