/* A mesh's triangles, with the corners that coincide made one. That is what shows which of them
 * meet, however the file has split its vertices. */
#ifndef SHAPE_SURFACE_H
#define SHAPE_SURFACE_H

#include "model/base/maths.h"
#include "model/base/work.h"

typedef struct surface {
    vec3 *positions;
    uint32_t (*triangles)[3]; /* none has two corners the same, or one that is not finite */
    size_t vertex_count, triangle_count;
} surface;

/* As the draw poses it, before its transform. False if there is no memory or the work is cancelled;
 * free it either way. The work takes a step for each vertex. */
bool read_surface(const adj_draw *draw, work *w, surface *out);
void free_surface(surface *s);

/* For one that was put together in another way. */
bool weld_surface(surface *s, work *w);

/* For each point, the first that lies at the same place; or ADJ_NONE if it is not finite. Free
 * them. NULL if there is no memory. */
uint32_t *weld_points(const vec3 *points, size_t count, work *w);

/* All zeros is the identity, as in a draw. */
void transform_point(const float matrix[16], const vec3 point, double out[3]);
bool is_mirrored(const float matrix[16]);

#endif
