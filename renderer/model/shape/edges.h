/* Goes through a surface's edges, each with all the triangles that meet along it. */
#ifndef SHAPE_EDGES_H
#define SHAPE_EDGES_H

#include "surface.h"

/* One triangle's side of an edge. */
typedef struct wing {
    uint32_t end;           /* the edge's vertex with the higher number */
    uint32_t tip : 31;      /* the triangle's third vertex */
    uint32_t backwards : 1; /* it runs from `end` to the start */
} wing;

typedef void edge_visitor(void *context, uint32_t start, const wing *wings, size_t count);

/* In the order of their starts. False if there is no memory or the work is cancelled. The work
 * takes a step for each vertex and each triangle. */
bool visit_edges(const surface *s, work *w, edge_visitor *visit, void *context);

#endif
