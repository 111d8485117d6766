/* In: a triangle that the vector kernels cannot hold, because a vertex is far outside the screen or
 * behind the eye. Out: its exact edges and its bounds. */
#include "far.h"

#include "core/base/scalar.h"

static void widen(const prepared_draw *d, uint32_t half, snapped_vertex v[3]) {
    int128 across = (int128)v[1].x * v[0].w - (int128)v[0].x * v[1].w;
    int128 down = (int128)v[1].y * v[0].w - (int128)v[0].y * v[1].w;
    bool steep = (down < 0 ? -down : down) > (across < 0 ? -across : across);
    bool point = d->mesh->kind.is_vertex;
    for (int i = 0; i < 3; i++) {
        int64_t push = d->half_width_subpixels * v[i].w;
        if (point || steep) v[i].x += push * widening_side(half, i, !point);
        if (point || !steep) v[i].y += push * widening_side(half, i, 1);
    }
}

bool adj_snap_corners(const prepared_draw *d, const screen_vertices *v, uint32_t corners,
                      snapped_vertex snapped[3]) {
    for (int i = 0; i < 3; i++) {
        uint32_t at = corner_vertex(corners, i);
        if (!isfinite(v->clip[2][at]) ||
            !adj_snap(v->clip[0][at], v->clip[1][at], v->clip[3][at], &snapped[i]))
            return false;
    }
    if (d->half_width_subpixels) widen(d, corners >> 24 & 1, snapped);
    return true;
}

bool adj_exact_triangle(const prepared_draw *d, const screen_vertices *v, uint32_t corners,
                        snapped_vertex snapped[3], exact_triangle *out) {
    if (!adj_snap_corners(d, v, corners, snapped)) return false;
    bool in_front = snapped[0].w > 0 || snapped[1].w > 0 || snapped[2].w > 0;
    return in_front && adj_triangle_setup(snapped, out) &&
           (d->double_sided || out->anticlockwise != d->mirrored);
}

/* Along one axis, what is seen of a triangle lies between its vertices in front of the eye, and
 * runs off the screen on whichever side an edge passes through w = 0. */
static void bound_axis(const int64_t at[3], const snapped_vertex v[3], int32_t size, int32_t *first,
                       int32_t *last) {
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < 3; i++) {
        if (v[i].w <= 0) continue;
        low = min_d(low, (double)at[i] / (double)v[i].w);
        high = max_d(high, (double)at[i] / (double)v[i].w);
        for (int k = 0; k < 3; k++) {
            if (v[k].w > 0) continue;
            int128 crossing = (int128)at[k] * v[i].w - (int128)at[i] * v[k].w;
            if (crossing < 0) low = -INFINITY;
            if (crossing > 0) high = INFINITY;
        }
    }
    *first = (int32_t)min_d(max_d(floor(low / SUBPIXELS + size / 2.0), 0), size);
    *last = (int32_t)max_d(min_d(floor(high / SUBPIXELS + size / 2.0), size - 1), -1);
}

box adj_exact_bounds(const pass *p, const screen_vertices *v, uint32_t corners,
                     const snapped_vertex snapped[3], float *nearest) {
    const snapped_vertex *s = snapped;
    box b;
    bound_axis((int64_t[]){s[0].x, s[1].x, s[2].x}, s, p->width, &b.left, &b.right);
    bound_axis((int64_t[]){s[0].y, s[1].y, s[2].y}, s, p->height, &b.top, &b.bottom);
    *nearest = -INFINITY;
    for (int i = 0; i < 3; i++) {
        uint32_t at = corner_vertex(corners, i);
        *nearest = max_f(*nearest, v->clip[3][at] > 0 ? v->clip[2][at] / v->clip[3][at] : INFINITY);
    }
    return b;
}
