/* Triangles in exact 128-bit form, one at a time. */
#ifndef ADJ_RASTER_FAR_H
#define ADJ_RASTER_FAR_H

#include "core/state/pass.h"
#include "core/state/screen_vertices.h"
#include "exact.h"

/* How much to take off an edge's value so that ">= 0" obeys the tie rule. */
static inline int32_t tie_bias(const pass *p, bool owns_ties) {
    if (p->what_if == ADJ_WHAT_IF_TIES_ALL) return 0;
    return p->what_if == ADJ_WHAT_IF_TIES_NONE || !owns_ties;
}

/* A cluster's triangle, with points and lines widened. False if a vertex is not finite. */
bool adj_snap_corners(const prepared_draw *d, const screen_vertices *v, uint32_t corners,
                      snapped_vertex snapped[3]);

/* The same, and its edges. False if it is not drawn. */
bool adj_exact_triangle(const prepared_draw *d, const screen_vertices *v, uint32_t corners,
                        snapped_vertex snapped[3], exact_triangle *out);

/* The pixels of the screen that such a triangle might cover, and its greatest depth. */
box adj_exact_bounds(const pass *p, const screen_vertices *v, uint32_t corners,
                     const snapped_vertex snapped[3], float *nearest);

#endif
