/* What the vertex stage leaves of one cluster. */
#ifndef ADJ_STATE_SCREEN_VERTICES_H
#define ADJ_STATE_SCREEN_VERTICES_H

#include "core/objects/mesh.h"

#include <stdalign.h>

typedef struct screen_vertices {
    alignas(64) float snapped[4 * CLUSTER_VERTICES]; /* x and y as integers, z/w and 1/w */
    channel clip[4];
    bool any_far;
    bool is_compact; /* see geometry/vertex.h */
} screen_vertices;

#define FAR_VERTEX INT32_MIN /* in place of x */

/* Which way a corner of a point's or line's triangle is pushed along an axis: 1 or -1. */
static inline int32_t widening_side(uint32_t half, int corner, int axis) {
    static const int8_t sides[2][2][3] = {{{-1, 1, 1}, {-1, -1, 1}}, {{-1, 1, -1}, {-1, 1, 1}}};
    return sides[half][axis][corner];
}

#endif
