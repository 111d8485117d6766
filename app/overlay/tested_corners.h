/* In the step-through: the two corners of one square at which each edge is tested. */
#ifndef OVERLAY_TESTED_CORNERS_H
#define OVERLAY_TESTED_CORNERS_H

#include "debug_report.h"

/* Marks the corners of the edge that decides, and adds every edge's values to the panel. */
void show_tested_corners(const canvas *c, const debug_report *s, const adj_square *square,
                         panel *p);

#endif
