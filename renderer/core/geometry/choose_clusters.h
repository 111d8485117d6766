/* Level of detail. In: a draw's groups of clusters. Out: those that are fine enough for this pass.
 *
 * A group is *open* if its error would show, and its members are then drawn in place of the
 * clusters that it made. So a cluster is drawn just if it is a member of an open group, and the
 * group that made it is closed. A group is open whenever one below it is, since its sphere and its
 * error are larger. The chosen clusters therefore cover the surface exactly once, and meet along
 * borders that no level has moved. */
#ifndef GEOMETRY_CHOOSE_CLUSTERS_H
#define GEOMETRY_CHOOSE_CLUSTERS_H

#include "core/simd/simd.h"
#include "core/state/identify.h"

/* The points of the mesh's space that a rectangle of the screen shows. Each plane has a unit
 * normal. */
typedef struct frustum {
    double planes[4][4];
} frustum;

typedef struct detail_gauge {
    frustum screen, inspected;
    bool inspects;
    double w[4], w_per_unit;
    double w_per_error; /* an error shows where w is less than it times this */
} detail_gauge;

INLINE double length_of_row(const double row[4]) { return sqrt(dot3d(row, row)); }

static frustum frustum_of(const pass *p, const prepared_draw *d, box pixels, int32_t margin) {
    const int32_t sides[4] = {pixel_centre(pixels.left, p->width) - margin,
                              pixel_centre(pixels.right, p->width) + margin,
                              pixel_centre(pixels.top, p->height) - margin,
                              pixel_centre(pixels.bottom, p->height) + margin};
    frustum f;
    for (int side = 0; side < 4; side++) {
        double *plane = f.planes[side];
        for (int k = 0; k < 4; k++)
            plane[k] = d->to_clip[side / 2][k] - (double)sides[side] * d->to_clip[3][k];
        double scale = (side % 2 ? -1 : 1) / length_of_row(plane);
        for (int k = 0; k < 4; k++) plane[k] *= scale;
    }
    return f;
}

static detail_gauge gauge_of(const pass *p, const prepared_draw *d) {
    int32_t margin = 2 * SUBPIXELS + p->draws[d->coarse_draw].half_width_subpixels;
    detail_gauge g = {frustum_of(p, d, screen_box(p), margin),
                      .inspects = p->debug.inspection || p->debug.close_up};
    double rows[2][4];
    for (int k = 0; k < 4; k++) {
        g.w[k] = d->to_clip[3][k];
        rows[0][k] = d->to_clip[0][k];
        rows[1][k] = d->to_clip[1][k];
    }
    g.w_per_unit = length_of_row(g.w);
    g.w_per_error = max_d(length_of_row(rows[0]), length_of_row(rows[1])) /
                    (SUBPIXELS * (double)p->frame->lod_pixels);
    if (g.inspects) g.inspected = frustum_of(p, d, inspected_box(p), margin);
    return g;
}

INLINE double at_centre(const double row[4], const group_bounds *b) {
    return row[0] * b->centre[0] + row[1] * b->centre[1] + row[2] * b->centre[2] + row[3];
}

INLINE bool touches(const frustum *f, const group_bounds *b) {
    for (int side = 0; side < 4; side++)
        if (at_centre(f->planes[side], b) < -b->radius) return false;
    return true;
}

INLINE double nearest_w(const detail_gauge *g, const group_bounds *b) {
    return at_centre(g->w, b) - b->radius * g->w_per_unit;
}

INLINE bool is_inspected(const detail_gauge *g, const group_bounds *b) {
    return g->inspects && touches(&g->inspected, b);
}

INLINE bool is_open(const detail_gauge *g, const group_bounds *b) {
    return (b->error * g->w_per_error > nearest_w(g, b) && touches(&g->screen, b)) ||
           is_inspected(g, b);
}

/* No group is open whose error is less than this. */
INLINE double least_open_error(const detail_gauge *g, const adj_levels *levels) {
    return is_inspected(g, &levels->whole) ? 0 : nearest_w(g, &levels->whole) / g->w_per_error;
}

/* Chosen clusters of one mesh, gathered so that they can be culled a pack at a time. */
typedef struct chosen_clusters {
    alignas(64) pack bounds;
    uint32_t clusters[PACK_CLUSTERS], count, draw;
} chosen_clusters;

INLINE void add_chosen(chosen_clusters *to, const pack *packs, uint32_t cluster) {
    const pack *from = &packs[cluster / PACK_CLUSTERS];
    uint32_t i = to->count++, lane = cluster % PACK_CLUSTERS;
    to->clusters[i] = cluster;
    UNROLL
    for (int k = 0; k < 3; k++) {
        to->bounds.centre[k][i] = from->centre[k][lane];
        to->bounds.half_size[k][i] = from->half_size[k][lane];
        to->bounds.axis[k][i] = from->axis[k][lane];
    }
    to->bounds.spread[i] = from->spread[lane];
    to->bounds.triangle_count[i] = from->triangle_count[lane];
}

#endif
