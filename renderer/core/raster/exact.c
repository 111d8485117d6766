/* In: clip-space vertices. Out: edge equations that are exact in 128 bits. */
#include "exact.h"

#include "core/base/scalar.h"

bool adj_snap(float x_subpixels, float y_subpixels, float w, snapped_vertex *out) {
    if (!isfinite(x_subpixels) || !isfinite(y_subpixels) || !isfinite(w)) return false;
    if (w > NEAR_MIN_W && w < NEAR_MAX_W) {
        float x = x_subpixels / w, y = y_subpixels / w;
        if (fabsf(x) < GUARD_BAND_SUBPIXELS && fabsf(y) < GUARD_BAND_SUBPIXELS) {
            *out = (snapped_vertex){llrintf(x), llrintf(y), 1, 1 / (double)w};
            return true;
        }
    }
    /* A far vertex gets 46 bits for x and y and 28 for w, so a determinant fits in 123. */
    int exponent = 0;
    frexp(max_d(max_f(fabsf(x_subpixels), fabsf(y_subpixels)), 0x1p18 * fabsf(w)), &exponent);
    double scale = ldexp(1, 46 - exponent);
    *out = (snapped_vertex){llrint(scale * x_subpixels), llrint(scale * y_subpixels),
                            llrint(scale * w), scale};
    return true;
}

/* The line through two homogeneous points is their cross product. */
static edge edge_through(snapped_vertex p, snapped_vertex q) {
    return (edge){(int128)p.y * q.w - (int128)p.w * q.y, (int128)p.w * q.x - (int128)p.x * q.w,
                  (int128)p.x * q.y - (int128)p.y * q.x};
}

/* With the vertices as the columns of a matrix, the edges are the rows of its adjugate. */
bool adj_triangle_setup(const snapped_vertex v[3], exact_triangle *out) {
    edge *e = out->edges;
    e[0] = edge_through(v[1], v[2]);
    e[1] = edge_through(v[2], v[0]);
    e[2] = edge_through(v[0], v[1]);
    out->determinant = e[0].a * v[0].x + e[0].b * v[0].y + e[0].c * v[0].w;
    out->anticlockwise = out->determinant < 0; /* because y points down */
    if (out->determinant < 0) {
        out->determinant = -out->determinant;
        for (int i = 0; i < 3; i++) e[i] = (edge){-e[i].a, -e[i].b, -e[i].c};
    }
    return out->determinant != 0;
}
