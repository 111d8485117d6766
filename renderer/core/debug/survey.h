/* In: a finished picture pass. Out: what its inspection and its close-up still need to know.
 *
 * It goes through the triangles again, one at a time, so that the rasterizer need keep nothing
 * about those that lost. */
#ifndef DEBUG_SURVEY_H
#define DEBUG_SURVEY_H

#include "core/geometry/choose_clusters.h"
#include "core/geometry/vertex.h"
#include "core/state/identify.h"
#include "history.h"
#include "inspect.h"

#include <string.h>

/* Whether the cluster's box reaches the inside of a side of the rectangle. `side` is 1 for the left
 * or top, and -1 for the others. */
static bool reaches_side(const prepared_draw *d, uint32_t cluster, int axis, double subpixels,
                         double side) {
    const pack *k = &d->packs[cluster / PACK_CLUSTERS];
    double most = side * (d->to_clip[axis][3] - subpixels * d->to_clip[3][3]);
    for (int i = 0; i < 3; i++) {
        double slope = side * (d->to_clip[axis][i] - subpixels * d->to_clip[3][i]);
        most += slope * k->centre[i][cluster % PACK_CLUSTERS] +
                fabs(slope) * k->half_size[i][cluster % PACK_CLUSTERS];
    }
    return !(most < 0);
}

static bool may_touch(const pass *p, const prepared_draw *d, uint32_t cluster, box pixels) {
    int32_t margin = 2 * SUBPIXELS + d->half_width_subpixels;
    return d->mesh->homogeneous ||
           (reaches_side(d, cluster, 0, pixel_centre(pixels.left, p->width) - margin, 1) &&
            reaches_side(d, cluster, 0, pixel_centre(pixels.right, p->width) + margin, -1) &&
            reaches_side(d, cluster, 1, pixel_centre(pixels.top, p->height) - margin, 1) &&
            reaches_side(d, cluster, 1, pixel_centre(pixels.bottom, p->height) + margin, -1));
}

INLINE uint32_t cluster_triangle_count(const prepared_draw *d, uint32_t cluster) {
    return d->packs[cluster / PACK_CLUSTERS].triangle_count[cluster % PACK_CLUSTERS];
}

/* `vertices` are the cluster's. False if one of the triangle's is not finite. */
static bool take_triangle(const pass *p, uint32_t draw, uint32_t cluster, uint32_t index,
                          const screen_vertices *vertices, lone_triangle *out) {
    const prepared_draw *d = &p->draws[draw];
    *out = (lone_triangle){p,
                           d,
                           identify(p, draw, cluster, index),
                           cluster,
                           cluster_triangles(d->mesh, cluster)[index],
                           .vertices = vertices};
    return adj_snap_corners(d, vertices, out->corners, out->snapped);
}

static bool may_show_levels(const pass *p, const prepared_draw *d, box pixels) {
    frustum shown = frustum_of(p, d, pixels, 2 * SUBPIXELS + d->half_width_subpixels);
    return touches(&shown, &d->levels->whole);
}

static void visit_triangles(const pass *p, box pixels, void (*visit)(const lone_triangle *t)) {
    screen_vertices vertices;
    lone_triangle t;
    for (uint32_t draw = 0; draw < p->frame->draw_count; draw++) {
        const prepared_draw *d = &p->draws[draw];
        if (d->skipped || d->is_sorted || d->material->shadow_catcher) continue;
        if (d->levels && !may_show_levels(p, d, pixels)) continue;
        for (uint32_t cluster = 0; cluster < d->mesh->cluster_count; cluster++) {
            if (!may_touch(p, d, cluster, pixels)) continue;
            project_cluster(d, cluster, &vertices);
            for (uint32_t i = 0; i < cluster_triangle_count(d, cluster); i++)
                if (take_triangle(p, draw, cluster, i, &vertices, &t)) visit(&t);
        }
    }
}

/* As in a record, or ADJ_NONE. */
static uint32_t find_in_clusters(const pass *p, adj_id id) {
    if (id.draw >= p->frame->draw_count || p->draws[id.draw].skipped || p->draws[id.draw].is_sorted)
        return ADJ_NONE;
    const prepared_draw *d = &p->draws[id.draw];
    for (uint32_t cluster = 0; cluster < d->mesh->cluster_count; cluster++)
        for (uint32_t i = 0; i < cluster_triangle_count(d, cluster); i++)
            if (*primitive_of(d->mesh, cluster, i) == id.triangle)
                return cluster * CLUSTER_TRIANGLES + i;
    return ADJ_NONE;
}

static void finish_inspection(const pass *p) {
    adj_inspection *out = p->debug.inspection;
    const inspected_pixel *found = p->inspected;
    adj_id id = out->triangle ? *out->triangle : found->owners[0];
    bool owns =
        id.draw != ADJ_NONE && is_same_id(id, found->owners[0]) && !p->draws[id.draw].is_sorted;
    uint32_t triangle = owns ? found->triangle : find_in_clusters(p, id);
    screen_vertices vertices;
    lone_triangle t;
    if (triangle != ADJ_NONE) {
        project_cluster(&p->draws[id.draw], triangle / CLUSTER_TRIANGLES, &vertices);
        if (take_triangle(p, id.draw, triangle / CLUSTER_TRIANGLES, triangle % CLUSTER_TRIANGLES,
                          &vertices, &t))
            adj_inspect_triangle(&t, out);
    }
    if (owns) out->depth = camera_depth(p, found->depth);
    if (!out->details || out->x >= (uint32_t)p->width || out->y >= (uint32_t)p->height) return;
    memcpy(out->details->owners, found->owners, sizeof found->owners);
    int32_t x = (int32_t)out->x, y = (int32_t)out->y;
    if (out->details->history_capacity) visit_triangles(p, (box){x, y, x, y}, adj_add_to_history);
}

static void report_to_close_up(const lone_triangle *t) {
    double columns[3][3];
    adj_vertex_matrix(t, columns);
    t->pass->debug.close_up->on_triangle(t->pass->debug.user, t->id, columns);
}

/* Empty tiles will note nothing. */
static void begin_survey(pass *p, inspected_pixel *room) {
    _Static_assert(ADJ_NONE == UINT32_MAX, "its bytes are all set");
    const adj_close_up *c = p->debug.close_up;
    if (c) memset(c->owners, 0xff, sizeof *c->owners * c->width * c->height * (size_t)p->samples);
    if (!p->debug.inspection) return;
    p->inspected = room;
    for (int sample = 0; sample < MAX_SAMPLES; sample++) {
        room->owners[sample] = room->opaque[sample] = (adj_id){ADJ_NONE, ADJ_NONE};
        room->opaque_depths[sample] = EMPTY_DEPTH;
    }
}

static void finish_survey(const pass *p) {
    const adj_close_up *c = p->debug.close_up;
    if (p->inspected) finish_inspection(p);
    if (c && c->on_triangle) visit_triangles(p, close_up_box(c), report_to_close_up);
}

#endif
