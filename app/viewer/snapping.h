/* Finds the corner or the circle that the user is pointing at. */
#ifndef VIEWER_SNAPPING_H
#define VIEWER_SNAPPING_H

#include "viewport.h"

/* The nearest corner that is in sight and within reach; or else the point under the pointer. */
bool snap_to_corner(viewport *w, double point[3], bool *is_corner);

/* Gives two opposite points of it. */
bool snap_to_circle(viewport *w, double ends[2][3]);

#endif
