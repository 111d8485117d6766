/* A frame's lights: the key light, and then the models' and the view's. */
#ifndef MODEL_COMPOSE_LIGHTS_H
#define MODEL_COMPOSE_LIGHTS_H

#include "subject.h"

/* The frame must have its environment. */
adj_status light_frame(const adj_view *view, const adj_look *l, const subject *s, array *room,
                       adj_frame *frame);

#endif
