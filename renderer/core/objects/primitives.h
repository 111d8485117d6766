/* The kinds of primitive. The rest of the renderer asks only about these traits.
 *
 * A point or line is two triangles whose corners are pushed apart on the screen. A splat is stored
 * as a point is, and may be drawn as one. */
#ifndef ADJ_OBJECTS_PRIMITIVES_H
#define ADJ_OBJECTS_PRIMITIVES_H

#include "adjugate.h"

typedef struct primitive_kind {
    uint32_t corners;
    uint32_t triangles; /* that each is drawn as */
    bool has_area;      /* otherwise it is widened on the screen, and has no front or back */
    bool is_vertex;     /* primitive i of a cluster is its vertex i, so all clusters share their
                           triangles */
    bool is_splat;
} primitive_kind;

static inline primitive_kind kind_of(const adj_mesh_desc *desc) {
    static const primitive_kind kinds[] = {
        [ADJ_TRIANGLES] = {.corners = 3, .triangles = 1, .has_area = true},
        [ADJ_LINES] = {.corners = 2, .triangles = 2},
        [ADJ_POINTS] = {.corners = 1, .triangles = 2, .is_vertex = true},
        [ADJ_SPLATS] = {.corners = 1, .triangles = 2, .is_vertex = true, .is_splat = true}};
    return kinds[desc->topology];
}

#endif
