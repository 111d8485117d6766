/* The user measures a model by clicking on it. */
#ifndef VIEWER_MEASURING_H
#define VIEWER_MEASURING_H

#include "viewport.h"

/* Each returns what to say. */

/* Takes the point under the pointer as the next end of a distance, or a corner if one is near. */
caption measure_at_pointer(viewport *w);
/* Of the round hole, boss or arc that the pointer is in or near. */
caption measure_diameter_at_pointer(viewport *w);

/* A point of the content, with its unit. */
caption describe_point(const viewport *w, const double point[3]);

#endif
