/* The top of the hierarchy. In: a pack of clusters. Out: bins, for the tiles that they may touch.
 *
 * A small cluster goes to every tile of its bounding box unopened, and may then be found hidden
 * without one vertex being read. A large one is rasterized coarsely, a triangle at a time. */
#ifndef ADJ_RASTER_FIND_TILES_H
#define ADJ_RASTER_FIND_TILES_H

#include "core/geometry/binning.h"
#include "core/geometry/choose_clusters.h"
#include "core/geometry/cull.h"
#include "primitive.h"
#include "reports.h"

/* Beyond this, opening a cluster once costs less than opening it in tiles that it misses. */
enum { SMALL_CLUSTER_TILES = 12 };

/* a x + b y + c in subpixels, scaled so that |a| + |b| = 1. */
typedef struct rough_edge {
    float a, b, c;
} rough_edge;

static rough_edge roughen(double a, double b, double c) {
    double size = fabs(a) + fabs(b), scale = size > 0 ? 1 / size : 1;
    return (rough_edge){(float)(a * scale), (float)(b * scale), (float)(c * scale)};
}

/* The tiles from `column` on whose most-inside corner passes all three edges. Testing the very
 * corner, where no sample lies, leaves 32 subpixels for rounding. */
INLINE uint32_t touched_tiles(const pass *p, const rough_edge edges[3], int32_t column,
                              int32_t row) {
    const int32_t half = TILE * SUBPIXELS / 2;
    vf x = vf_from_int((lane_indices() + column) * (2 * half) + (half - p->width * SUBPIXELS / 2));
    int32_t middle = row * 2 * half + half - p->height * SUBPIXELS / 2;
    float y = (float)middle;
    vf least = vf_splat(INFINITY);
    UNROLL
    for (int i = 0; i < 3; i++)
        least = vf_min(least, edges[i].a * x + (edges[i].b * y + edges[i].c));
    return mask_bits(vf_at_most(vf_splat((float)-half), least));
}

/* Without `edges`, the triangle goes to every tile of its box. */
static void bin_triangle(const pass *p, tile_bins *out, const bin_entry *model, uint32_t triangle,
                         box pixels, float nearest, const rough_edge *edges) {
    box tiles = tiles_of(pixels);
    out->triangles_drawn++;
    for (int32_t row = tiles.top; row <= tiles.bottom; row++) {
        for (int32_t column = tiles.left; column <= tiles.right; column += LANES) {
            uint32_t candidates = lanes_below((uint32_t)tiles.right + 1, (uint32_t)column);
            uint32_t lanes = edges ? candidates & touched_tiles(p, edges, column, row) : candidates;
            if (p->debug.on_square)
                report_binning(p, model, triangle, candidates & ~lanes, column, row);
            for (; lanes; lanes &= lanes - 1)
                add_to_tile(p, out, model, triangle, pixels, nearest,
                            column + (int32_t)lowest_bit(lanes), row);
        }
    }
}

INLINE bool worth_testing_tiles(const pass *p, box pixels) {
    box tiles = tiles_of(pixels);
    return tiles.left < tiles.right && tiles.top < tiles.bottom &&
           p->traversal != ADJ_TRAVERSAL_BBOX;
}

static void bin_far_triangle(const pass *p, tile_bins *out, const screen_vertices *v,
                             const bin_entry *model, uint32_t corner_bytes) {
    snapped_vertex snapped[3];
    exact_triangle t;
    if (!adj_exact_triangle(&p->draws[model->draw], v, corner_bytes, snapped, &t)) return;
    float nearest;
    box pixels = adj_exact_bounds(p, v, corner_bytes, snapped, &nearest);
    if (box_empty(pixels)) return;
    rough_edge edges[3];
    for (int i = 0; i < 3; i++)
        edges[i] = roughen((double)t.edges[i].a, (double)t.edges[i].b, (double)t.edges[i].c);
    bin_triangle(p, out, model, corner_bytes >> 24, pixels, nearest,
                 worth_testing_tiles(p, pixels) ? edges : NULL);
}

static void roughen_lane(const corners *c, uint32_t lane, double sign, rough_edge edges[3]) {
    for (int i = 0; i < 3; i++) {
        double x0 = c->x[(i + 1) % 3][lane], y0 = c->y[(i + 1) % 3][lane];
        double x1 = c->x[(i + 2) % 3][lane], y1 = c->y[(i + 2) % 3][lane];
        edges[i] = roughen(sign * (y0 - y1), sign * (x1 - x0), sign * (x0 * y1 - y0 * x1));
    }
}

static void bin_triangles(const pass *p, tile_bins *out, const bin_entry *model, uint32_t count) {
    const prepared_draw *d = &p->draws[model->draw];
    const uint32_t *triangles = cluster_triangles(d->mesh, model->cluster);
    screen_vertices vertices;
    project_cluster(d, model->cluster, &vertices);
    for (uint32_t i = 0; i < count; i += LANES) {
        corners c = fetch_corners(d, &vertices, vi_load((const int32_t *)triangles + i));
        boxes b = clip_boxes(bound_corners(grid_from(p, 0, 0), &c), screen_box(p));
        vf area = determinant(&c, false), nearest = nearest_depth(&c);
        uint32_t lanes = mask_bits(mask_without(faces_viewer(culling_of(d), area), boxes_empty(b)));
        for (lanes &= lanes_below(count, i) & ~c.far; lanes; lanes &= lanes - 1) {
            uint32_t lane = lowest_bit(lanes);
            box pixels = {b.left[lane], b.top[lane], b.right[lane], b.bottom[lane]};
            rough_edge edges[3];
            bool test = worth_testing_tiles(p, pixels);
            if (test) roughen_lane(&c, lane, area[lane] < 0 ? -1 : 1, edges);
            bin_triangle(p, out, model, i + lane, pixels, nearest[lane], test ? edges : NULL);
        }
        for (lanes = c.far & lanes_below(count, i); lanes; lanes &= lanes - 1)
            bin_far_triangle(p, out, &vertices, model, triangles[i + lowest_bit(lanes)]);
    }
}

static bool is_small(const pass *p, box pixels) {
    box tiles = tiles_of(pixels);
    return (tiles.right - tiles.left + 1) * (tiles.bottom - tiles.top + 1) <= SMALL_CLUSTER_TILES ||
           p->traversal == ADJ_TRAVERSAL_SCREEN;
}

static void bin_cluster(const pass *p, tile_bins *out, const visible_cluster *c) {
    bin_entry model = c->entry;
    model.counted = !is_small(p, c->pixels);
    if (model.counted)
        bin_triangles(p, out, &model, c->triangle_count);
    else
        bin_whole_cluster(p, out, model, c->triangle_count, c->pixels, c->nearest);
}

/* `clusters` has the number of each in the draw's mesh. */
static void bin_pack(const pass *p, tile_bins *out, uint32_t draw, const pack *k,
                     const uint32_t *clusters, uint32_t count) {
    const prepared_draw *d = &p->draws[draw];
    for (uint32_t i = 0; i < count; i += LANES) {
        cluster_views v = view_clusters(p, d, k, i);
        for (uint32_t lanes = v.visible & lanes_below(count, i); lanes; lanes &= lanes - 1) {
            uint32_t lane = lowest_bit(lanes);
            visible_cluster c = {{.draw = draw,
                                  .cluster = clusters[i + lane],
                                  .nearest = -INFINITY,
                                  .left = TILE_QUADS,
                                  .top = TILE_QUADS,
                                  .cutting_planes = (uint16_t)v.cutting_planes[lane]},
                                 k->triangle_count[i + lane],
                                 {v.pixels.left[lane], v.pixels.top[lane], v.pixels.right[lane],
                                  v.pixels.bottom[lane]},
                                 v.nearest[lane]};
            d->primitive->bin(p, out, &c);
        }
    }
}

static void bin_chosen(const pass *p, tile_bins *out, chosen_clusters *c) {
    bin_pack(p, out, c->draw, &c->bounds, c->clusters, c->count);
    c->count = 0;
}

static void bin_levels(const pass *p, tile_bins *out, const prepared_draw *d, uint32_t share) {
    const adj_levels *l = d->levels;
    detail_gauge gauge = gauge_of(p, d);
    if (!touches(&gauge.screen, &l->whole)) return;
    double least_error = least_open_error(&gauge, l);
    chosen_clusters exact = {.draw = d->id}, coarse = {.draw = d->coarse_draw};
    for (uint32_t i = share; i < l->group_count && !(l->groups[i].bounds.error < least_error);
         i += share_count(l)) {
        const cluster_group *g = &l->groups[i];
        if (!is_open(&gauge, &g->bounds)) continue;
        for (const group_member *m = l->members + g->first_member, *end = m + g->member_count;
             m < end; m++) {
            if (m->maker == ADJ_NONE)
                add_chosen(&exact, d->packs, m->cluster);
            else if (!is_open(&gauge, &l->groups[m->maker].bounds))
                add_chosen(&coarse, l->coarse.packs, m->cluster - d->mesh->cluster_count);
            if (exact.count == PACK_CLUSTERS) bin_chosen(p, out, &exact);
            if (coarse.count == PACK_CLUSTERS) bin_chosen(p, out, &coarse);
        }
    }
    bin_chosen(p, out, &exact);
    bin_chosen(p, out, &coarse);
}

static void bin_share(const pass *p, tile_bins *out, uint32_t draw, uint32_t share) {
    const prepared_draw *d = &p->draws[draw];
    if (d->levels) {
        bin_levels(p, out, d, share);
        return;
    }
    uint32_t clusters[PACK_CLUSTERS], first = share * PACK_CLUSTERS;
    for (uint32_t i = 0; i < PACK_CLUSTERS; i++) clusters[i] = first + i;
    bin_pack(p, out, draw, &d->packs[share], clusters,
             min_u(d->mesh->cluster_count - first, PACK_CLUSTERS));
}

#endif
