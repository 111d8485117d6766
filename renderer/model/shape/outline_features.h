/* What there is to measure on lines: the points where they truly turn, and the circles they follow.
 */
#ifndef SHAPE_OUTLINE_FEATURES_H
#define SHAPE_OUTLINE_FEATURES_H

#include "section.h"

/* Adds double[3]s to `corners`, which may be NULL, and adj_circles to `circles`. False if there is
 * no memory. */
bool find_outline_features(const array *segments, array *corners, array *circles);

#endif
