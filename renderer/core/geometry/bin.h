/* Bin. In: a pack of clusters. Out: for each tile, a list of the triangles that may touch it.
 *
 * A small cluster goes to every tile of its bounding box unopened, and may then be found hidden
 * without one vertex being read. A large one is rasterized coarsely, a triangle at a time: this is
 * the top level of the hierarchy. */
#ifndef ADJ_GEOMETRY_BIN_H
#define ADJ_GEOMETRY_BIN_H

#include "cull.h"
#include "core/state/report.h"

/* Beyond this, opening a cluster once costs less than opening it in tiles that it misses. */
enum { SMALL_CLUSTER_TILES = 12 };

/* a x + b y + c in subpixels, scaled so that |a| + |b| = 1. */
typedef struct rough_edge {
    float a, b, c;
} rough_edge;

static bin_entry *new_entry(worker *w, uint32_t tile, const bin_entry *model) {
    pass *p = w->pass;
    if (w->next_entry == w->end_entry) {
        uint64_t start = atomic_fetch_add(&p->entries_claimed, ENTRY_BLOCK);
        w->next_entry =
            start + ENTRY_BLOCK <= p->entry_capacity ? (uint32_t)start : p->entry_capacity;
        w->end_entry = w->next_entry + ENTRY_BLOCK;
    }
    uint32_t index = w->next_entry++, *last = (uint32_t *)w->bins.data + tile;
    if (index >= p->entry_capacity) return &w->spilled;
    bin_entry *entry = &p->entries[index];
    *entry = *model;
    entry->next = *last;
    *last = index;
    return entry;
}

INLINE void extend_entry(bin_entry *entry, box pixels, int32_t column, int32_t row) {
    int32_t x = column * TILE_QUADS, y = row * TILE_QUADS;
    entry->left = (uint8_t)min_i(entry->left, max_i((pixels.left >> 2) - x, 0));
    entry->top = (uint8_t)min_i(entry->top, max_i((pixels.top >> 2) - y, 0));
    entry->right = (uint8_t)max_i(entry->right, min_i((pixels.right >> 2) - x, TILE_QUADS - 1));
    entry->bottom = (uint8_t)max_i(entry->bottom, min_i((pixels.bottom >> 2) - y, TILE_QUADS - 1));
}

INLINE box tiles_of(box pixels) {
    return (box){pixels.left / TILE, pixels.top / TILE, pixels.right / TILE, pixels.bottom / TILE};
}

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

static void report_rejected_tiles(const pass *p, const bin_entry *model, uint32_t triangle,
                                  uint32_t lanes, int32_t column, int32_t row) {
    for (; lanes; lanes &= lanes - 1) {
        int32_t x = column + (int32_t)lowest_bit(lanes);
        report(p, (adj_square){identify(p, model->draw, model->cluster, triangle), ADJ_LEVEL_TILE,
                               ADJ_REJECTED, x * TILE, row * TILE, TILE, TILE,
                               (uint32_t)(row * p->tiles_across + x), 0});
    }
}

INLINE void add_to_tile(worker *w, const bin_entry *model, uint32_t triangle, box pixels,
                        float nearest, int32_t column, int32_t row) {
    uint32_t tile = (uint32_t)(row * w->pass->tiles_across + column);
    uint32_t last = ((uint32_t *)w->bins.data)[tile];
    bin_entry *entry = last == ADJ_NONE ? NULL : &w->pass->entries[last];
    if (!entry || entry->cluster != model->cluster || entry->draw != model->draw)
        entry = new_entry(w, tile, model);
    entry->triangles[triangle / 64] |= (uint64_t)1 << triangle % 64;
    entry->nearest = max_f(entry->nearest, nearest);
    extend_entry(entry, pixels, column, row);
}

/* Without `edges`, the triangle goes to every tile of its box. */
static void bin_triangle(worker *w, const bin_entry *model, uint32_t triangle, box pixels,
                         float nearest, const rough_edge *edges) {
    const pass *p = w->pass;
    box tiles = tiles_of(pixels);
    w->counters.triangles_drawn++;
    for (int32_t row = tiles.top; row <= tiles.bottom; row++) {
        for (int32_t column = tiles.left; column <= tiles.right; column += LANES) {
            uint32_t candidates = lanes_below((uint32_t)tiles.right + 1, (uint32_t)column);
            uint32_t lanes = edges ? candidates & touched_tiles(p, edges, column, row) : candidates;
            if (p->debug.on_square)
                report_rejected_tiles(p, model, triangle, candidates & ~lanes, column, row);
            for (; lanes; lanes &= lanes - 1)
                add_to_tile(w, model, triangle, pixels, nearest,
                            column + (int32_t)lowest_bit(lanes), row);
        }
    }
}

INLINE bool worth_testing_tiles(const pass *p, box pixels) {
    box tiles = tiles_of(pixels);
    return tiles.left < tiles.right && tiles.top < tiles.bottom &&
           p->debug.traversal != ADJ_TRAVERSAL_BBOX;
}

static void bin_far_triangle(worker *w, const bin_entry *model, uint32_t corner_bytes) {
    snapped_vertex snapped[3];
    exact_triangle t;
    if (!adj_exact_triangle(&w->pass->draws[model->draw], &w->vertices, corner_bytes, snapped, &t))
        return;
    float nearest;
    box pixels = adj_exact_bounds(w->pass, &w->vertices, corner_bytes, snapped, &nearest);
    if (box_empty(pixels)) return;
    rough_edge edges[3];
    for (int i = 0; i < 3; i++)
        edges[i] = roughen((double)t.edges[i].a, (double)t.edges[i].b, (double)t.edges[i].c);
    bin_triangle(w, model, corner_bytes >> 24, pixels, nearest,
                 worth_testing_tiles(w->pass, pixels) ? edges : NULL);
}

static void roughen_lane(const corners *c, uint32_t lane, double sign, rough_edge edges[3]) {
    for (int i = 0; i < 3; i++) {
        double x0 = c->x[(i + 1) % 3][lane], y0 = c->y[(i + 1) % 3][lane];
        double x1 = c->x[(i + 2) % 3][lane], y1 = c->y[(i + 2) % 3][lane];
        edges[i] = roughen(sign * (y0 - y1), sign * (x1 - x0), sign * (x0 * y1 - y0 * x1));
    }
}

static void bin_triangles(worker *w, const bin_entry *model, uint32_t count) {
    const pass *p = w->pass;
    const prepared_draw *d = &p->draws[model->draw];
    const uint32_t *triangles = d->mesh->clusters[model->cluster].triangles;
    project_cluster(d, model->cluster, &w->vertices);
    for (uint32_t i = 0; i < count; i += LANES) {
        corners c = fetch_corners(d, &w->vertices, vi_load((const int32_t *)triangles + i));
        boxes b = clip_boxes(bound_corners(p, &c), screen_box(p));
        vf area = determinant(&c), nearest = nearest_depth(&c);
        uint32_t lanes = mask_bits(mask_without(faces_viewer(d, area), boxes_empty(b)));
        for (lanes &= lanes_below(count, i) & ~c.far; lanes; lanes &= lanes - 1) {
            uint32_t lane = lowest_bit(lanes);
            box pixels = {b.left[lane], b.top[lane], b.right[lane], b.bottom[lane]};
            rough_edge edges[3];
            bool test = worth_testing_tiles(p, pixels);
            if (test) roughen_lane(&c, lane, area[lane] < 0 ? -1 : 1, edges);
            bin_triangle(w, model, i + lane, pixels, nearest[lane], test ? edges : NULL);
        }
        for (lanes = c.far & lanes_below(count, i); lanes; lanes &= lanes - 1)
            bin_far_triangle(w, model, triangles[i + lowest_bit(lanes)]);
    }
}

static void bin_cluster(worker *w, bin_entry model, uint32_t triangle_count, box pixels,
                        float nearest) {
    const pass *p = w->pass;
    box tiles = tiles_of(pixels);
    bool everywhere = p->debug.traversal == ADJ_TRAVERSAL_SCREEN;
    if (!everywhere &&
        (tiles.right - tiles.left + 1) * (tiles.bottom - tiles.top + 1) > SMALL_CLUSTER_TILES) {
        model.counted = true;
        bin_triangles(w, &model, triangle_count);
        return;
    }
    model.nearest = nearest;
    model.triangles[0] = triangle_count >= 64 ? UINT64_MAX : ((uint64_t)1 << triangle_count) - 1;
    model.triangles[1] = triangle_count > 64 ? UINT64_MAX >> (128 - triangle_count) : 0;
    if (everywhere) {
        extend_entry(new_entry(w, p->tile_count, &model), (box){0, 0, TILE, TILE}, 0, 0);
        return;
    }
    for (int32_t row = tiles.top; row <= tiles.bottom; row++)
        for (int32_t column = tiles.left; column <= tiles.right; column++)
            extend_entry(new_entry(w, (uint32_t)(row * p->tiles_across + column), &model), pixels,
                         column, row);
}

static void bin_pack(worker *w, uint32_t draw, uint32_t index) {
    const prepared_draw *d = &w->pass->draws[draw];
    const pack *k = &d->packs[index];
    uint32_t count = min_u(d->mesh->cluster_count - index * PACK_CLUSTERS, PACK_CLUSTERS);
    for (uint32_t i = 0; i < count; i += LANES) {
        cluster_views v = view_clusters(w->pass, d, k, i);
        for (uint32_t lanes = v.visible & lanes_below(count, i); lanes; lanes &= lanes - 1) {
            uint32_t lane = lowest_bit(lanes);
            bin_entry model = {.draw = draw,
                               .cluster = index * PACK_CLUSTERS + i + lane,
                               .nearest = -INFINITY,
                               .left = TILE_QUADS,
                               .top = TILE_QUADS,
                               .cutting_planes = (uint8_t)v.cutting_planes[lane]};
            box pixels = {v.pixels.left[lane], v.pixels.top[lane], v.pixels.right[lane],
                          v.pixels.bottom[lane]};
            bin_cluster(w, model, k->triangle_count[i + lane], pixels, v.nearest[lane]);
        }
    }
}

#endif
