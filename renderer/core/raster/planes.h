/* Affine functions over a tile, a vector of triangles at a time. */
#ifndef ADJ_RASTER_PLANES_H
#define ADJ_RASTER_PLANES_H

#include "core/state/vectors.h"
#include "open_cluster.h"

/* a x + b y + c, in pixels from the middle of the tile. */
typedef struct plane {
    vf a, b, c;
} plane;

typedef struct weights {
    plane corner[3];
    vmask farthest[3];
} weights;

INLINE plane load_plane(const float from[3][SURVIVORS], size_t i) {
    return (plane){vf_load(from[0] + i), vf_load(from[1] + i), vf_load(from[2] + i)};
}

INLINE void store_plane(float to[3][SURVIVORS], size_t i, plane p) {
    vf_store(to[0] + i, p.a);
    vf_store(to[1] + i, p.b);
    vf_store(to[2] + i, p.c);
}

INLINE weights load_weights(const survivors *s, size_t i) {
    weights w;
    UNROLL
    for (int k = 0; k < 3; k++) {
        w.corner[k] = load_plane(s->weights[k], i);
        w.farthest[k] = vi_equal(vi_load(s->farthest_corner + i), vi_splat(k));
    }
    return w;
}

/* The plane with the given value at each corner. It is built on differences, which keeps a constant
 * exact, and from the farthest corner, where values over w are smallest and have most to lose. */
INLINE plane plane_through(const weights *w, const vf values[3]) {
    vf base = vf_splat(0);
    UNROLL
    for (int k = 0; k < 3; k++) base = vf_select(w->farthest[k], values[k], base);
    vf d0 = values[0] - base, d1 = values[1] - base, d2 = values[2] - base;
    return (plane){d0 * w->corner[0].a + d1 * w->corner[1].a + d2 * w->corner[2].a,
                   d0 * w->corner[0].b + d1 * w->corner[1].b + d2 * w->corner[2].b,
                   d0 * w->corner[0].c + d1 * w->corner[1].c + d2 * w->corner[2].c + base};
}

#endif
