/* The user measures the distance between two points of a model, by clicking on them. */
#ifndef WINDOW_MEASURING_H
#define WINDOW_MEASURING_H

#include "key_action.h"

action toggle_measuring;

/* Takes the point under the pointer as the next end, or a corner if one is near. */
void measure_at_pointer(session *w);

/* A point of the exhibit, with its unit. */
state describe_point(const session *w, const double point[3]);

#endif
