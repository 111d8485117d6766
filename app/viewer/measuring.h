/* The user measures the distance between two points of a model, by clicking on them. */
#ifndef VIEWER_MEASURING_H
#define VIEWER_MEASURING_H

#include "viewport.h"

/* Takes the point under the pointer as the next end, or a corner if one is near. Returns what to
 * say. */
caption measure_at_pointer(viewport *w);

/* A point of the content, with its unit. */
caption describe_point(const viewport *w, const double point[3]);

#endif
