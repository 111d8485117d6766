/* The story of one pixel. */
#ifndef ADJ_DEBUG_INSPECT_H
#define ADJ_DEBUG_INSPECT_H

#include "core/state/pass.h"
#include "core/state/screen_vertices.h"

/* Fills in an inspection whose id is known, from the triangle's clip-space vertices. */
void adj_inspect_triangle(const pass *p, const prepared_draw *d, const screen_vertices *v,
                          uint32_t corners, adj_inspection *out);

#endif
