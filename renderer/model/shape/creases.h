/* Which of a surface's edges are drawn as lines: borders and creases always, and any other while it
 * is on the outline, with one of its triangles facing the eye and one away. */
#ifndef SHAPE_CREASES_H
#define SHAPE_CREASES_H

#include "model/base/array.h"
#include "surface.h"

/* An edge between two triangles that is no crease. */
typedef struct hinge {
    uint32_t ends[2], tips[2];
} hinge;

typedef struct creases {
    array sharp;  /* of pairs of vertices */
    array hinges; /* neighbours are near each other */
    array groups; /* of those, with the cone of their normals; none for a surface that deforms */
} creases;

/* Faces meet in a crease where the cosine of the angle between their normals is under `cosine`.
 * False if there is no memory; free them either way. */
bool find_creases(const surface *s, float cosine, bool deforms, work *w, creases *out);
void free_creases(creases *c);

/* `eye` is homogeneous, in the space of `positions`, which may be the surface's own or posed ones.
 */
void visit_outline(const creases *c, const vec3 *positions, const float eye[4],
                   void (*visit)(void *context, const uint32_t ends[2]), void *context);

#endif
