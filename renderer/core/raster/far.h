/* Triangles in exact 128-bit form, one at a time. */
#ifndef ADJ_RASTER_FAR_H
#define ADJ_RASTER_FAR_H

#include "core/state/worker.h"

/* A cluster's triangle, with points and lines widened. False if it is not drawn. */
bool adj_exact_triangle(const prepared_draw *d, const screen_vertices *v, uint32_t corners,
                        snapped_vertex snapped[3], exact_triangle *out);

/* The pixels of the screen that such a triangle might cover, and its greatest depth. */
box adj_exact_bounds(const pass *p, const screen_vertices *v, uint32_t corners,
                     const snapped_vertex snapped[3], float *nearest);

/* Which way a corner of a point's or line's triangle is pushed along an axis: 1 or -1. */
static inline int32_t widening_side(uint32_t half, int corner, int axis) {
    static const int8_t sides[2][2][3] = {{{-1, 1, 1}, {-1, -1, 1}}, {{-1, 1, -1}, {-1, 1, 1}}};
    return sides[half][axis][corner];
}

#endif
