/* One pixel's story. */
#ifndef INSPECTOR_H
#define INSPECTOR_H

#include "study.h"

void draw_inspector(const canvas *c, const study *s);

/* The three edges' lines, in a view where pixel (x, y) is at `zoom` (x, y) + `offset`. */
void draw_edges(const canvas *c, const adj_inspection *i, double zoom, const double offset[2]);

#endif
