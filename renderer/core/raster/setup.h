/* Setup. In: a cluster's snapped vertices and a tile. Out: for each triangle that may cover one of
 * the tile's samples, its edge equations in 32 bits and its weights and depth as float planes. */
#ifndef ADJ_RASTER_SETUP_H
#define ADJ_RASTER_SETUP_H

#include "core/geometry/vertex.h"
#include "far.h"
#include "planes.h"

/* What is the same for all of a cluster's triangles. Pixels are counted from the tile's corner. */
typedef struct setup_constants {
    sample_grid grid;
    box window, screen;
    int32_t middle[2];        /* of the tile, in subpixels */
    int32_t owner_bias, bias; /* of an edge that owns its ties, and of any other */
    int32_t front_sign;       /* the sign bit of a front face's determinant */
} setup_constants;

INLINE setup_constants constants_for(const open_cluster *o) {
    const tile *t = &o->tile;
    const pass *p = t->pass;
    return (setup_constants){
        grid_from(p, t->x, t->y),
        box_from(o->window, t->x, t->y),
        box_from(screen_box(p), t->x, t->y),
        {pixel_centre(t->x + TILE_MIDDLE, p->width), pixel_centre(t->y + TILE_MIDDLE, p->height)},
        tie_bias(p, true),
        tie_bias(p, false),
        o->draw->mirrored ? 0 : INT32_MIN};
}

/* Drops the near triangles that face away or whose boxes hold no sample of the tile. Returns how
 * many far ones it has put aside. */
INLINE uint32_t select_triangles(open_cluster *o, const setup_constants *k, bool is_compact,
                                 int32_t far[SURVIVORS]) {
    const int32_t *triangles = (const int32_t *)cluster_triangles(o->draw->mesh, o->entry->cluster);
    box within = o->tile.pass->traversal == ADJ_TRAVERSAL_SCREEN ? k->screen : k->window;
    face_culling culling = culling_of(o->draw);
    uint32_t count = 0, far_count = 0;
    for (uint32_t half = 0; half < CLUSTER_TRIANGLES / 64; half++) {
        const int32_t *next = triangles + 64 * half;
        for (uint64_t left = o->entry->triangles[half]; left; left >>= LANES, next += LANES) {
            uint32_t lanes = left & ALL_LANES;
            if (!lanes) continue;
            vi bytes = vi_load(next);
            corners c = fetch_corners(o->draw, &o->vertices, bytes);
            if (is_compact) c.far = 0;
            if (c.far) {
                vi_store(far + far_count, vi_compress(lanes & c.far, bytes));
                far_count += count_bits(lanes & c.far);
            }
            vmask empty = boxes_empty(clip_boxes(bound_corners(k->grid, &c), within));
            lanes &=
                mask_bits(mask_without(faces_viewer(culling, determinant(&c, is_compact)), empty)) &
                ~c.far;
            vi_store(o->survivors.corners + count, vi_compress(lanes, bytes));
            count += count_bits(lanes);
        }
    }
    o->survivors.near_count = o->survivors.count = count;
    return far_count;
}

/* floor(value / 256) of the tie-biased value at the tile's first pixel loses nothing, because steps
 * between pixels are multiples of 256. An edge that misses the tile is held at +-2^30, which no
 * 63 steps can bring to zero. */
INLINE void store_edge(survivors *s, const setup_constants *constants, size_t i, int k, vi a, vi b,
                       wide middle, int samples, bool is_compact) {
    vmask owns_ties = vi_less(vi_splat(0), vi_select(vi_equal(a, vi_splat(0)), b, a));
    vi bias = vi_select(owns_ties, vi_splat(constants->owner_bias), vi_splat(constants->bias));
    vi c = (middle.low >> SUBPIXEL_BITS) - (a + b) * TILE_MIDDLE;
    if (!is_compact)
        c += vi_shift_up(vi_truncate(vf_clamp(middle.high, -64, 64)), 32 - SUBPIXEL_BITS);
    vi remainder = (middle.low & (SUBPIXELS - 1)) - bias;
    vi_store(s->a[k] + i, a);
    vi_store(s->b[k] + i, b);
    vi_store(s->paired[k] + i, halves_join(a, b));
    if (LANES < QUAD_PIXELS) vi_store(s->down[k] + i, b * (LANES / QUAD));
    vi most = vi_splat(INT32_MIN);
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        vi offset = a * sample_offset(samples, sample, 0) + b * sample_offset(samples, sample, 1);
        vi at_sample = c + ((remainder + offset) >> SUBPIXEL_BITS);
        vi_store(s->c[sample][k] + i, at_sample);
        most = vi_max(most, at_sample);
    }
    if (samples > 1) vi_store(s->most_c[k] + i, most);
}

/* Returns the lanes whose boxes start in the window, which therefore counts them as drawn. */
INLINE uint32_t store_boxes(survivors *s, const setup_constants *k, size_t i, boxes whole) {
    boxes b = clip_boxes(whole, k->window);
    vi_store(s->left + i, b.left);
    vi_store(s->top + i, b.top);
    vi_store(s->right + i, b.right);
    vi_store(s->bottom + i, b.bottom);
    vi left = vi_max(whole.left, vi_splat(k->screen.left)),
       top = vi_max(whole.top, vi_splat(k->screen.top));
    return ALL_LANES ^ mask_bits(boxes_empty(clip_boxes((boxes){left, top, left, top}, k->window)));
}

/* A box of pixels may fall short of its triangle by a pixel on each side. */
INLINE vmask may_have_long_edges(boxes b) {
    return vi_less(vi_splat(INT16_MAX / SUBPIXELS - 2), vi_max(b.right - b.left, b.bottom - b.top));
}

INLINE void store_depth(survivors *s, size_t i, plane depth, int samples) {
    vf_store(s->depth_a + i, depth.a);
    vf_store(s->depth_b + i, depth.b);
    if (samples == 1) {
        vf_store(s->depth_c[0] + i, depth.c);
        return;
    }
    vf most = vf_splat(-INFINITY);
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        vf offset = depth.a * ((float)sample_offset(samples, sample, 0) / SUBPIXELS) +
                    depth.b * ((float)sample_offset(samples, sample, 1) / SUBPIXELS);
        vf_store(s->depth_c[sample] + i, depth.c + offset);
        most = vf_max(most, depth.c + offset);
    }
    vf_store(s->most_depth_c + i, most);
}

/* With w = 1 at every corner, the adjugate's rows are the differences of the corners. */
INLINE void set_up_near(open_cluster *o, const setup_constants *constants, size_t i, int samples,
                        bool is_compact) {
    survivors *s = &o->survivors;
    corners c = fetch_corners(o->draw, &o->vertices, vi_load(s->corners + i));
    boxes whole = bound_corners(constants->grid, &c);
    uint32_t lanes = lanes_below(s->near_count, (uint32_t)i);
    uint32_t starting = lanes & store_boxes(s, constants, i, whole);
    if (!o->entry->counted) s->first_seen += count_bits(starting);
    if (!is_compact) s->has_short_edges &= !(lanes & mask_bits(may_have_long_edges(whole)));
    vf area = determinant(&c, is_compact), inverse_area = 1 / vf_abs(area);
    const vf *scales = c.inverse_w;
    vi flip = (vi)area >> 31;
    weights weight;
    UNROLL
    for (int k = 0; k < 3; k++) {
        int from = (k + 1) % 3, to = (k + 2) % 3;
        vi a = ((c.y[from] - c.y[to]) ^ flip) - flip, b = ((c.x[to] - c.x[from]) ^ flip) - flip;
        wide middle = wide_products(a, constants->middle[0] - c.x[from], b,
                                    constants->middle[1] - c.y[from], is_compact);
        store_edge(s, constants, i, k, a, b, middle, samples, is_compact);
        weight.corner[k] = (plane){vf_from_int(a) * (inverse_area * SUBPIXELS),
                                   vf_from_int(b) * (inverse_area * SUBPIXELS),
                                   wide_to_float(middle, is_compact) * inverse_area};
        store_plane(s->weights[k], i, weight.corner[k]);
        vf_store(s->scale[k] + i, scales[k]);
    }
    vi farthest = vi_select(vf_less(scales[1], scales[0]), vi_splat(1), vi_splat(0));
    farthest = vi_select(vf_less(scales[2], vf_min(scales[0], scales[1])), vi_splat(2), farthest);
    UNROLL
    for (int k = 0; k < 3; k++) weight.farthest[k] = vi_equal(farthest, vi_splat(k));
    vi_store(s->farthest_corner + i, farthest);
    store_depth(s, i, plane_through(&weight, c.depth), samples);
    vf_store(s->nearest + i, nearest_depth(&c));
    vf_store(s->facing + i, vf_with_sign(vf_splat(1), (vf)((vi)area ^ constants->front_sign)));
}

/* A far triangle's weights are edge * scale / determinant, which already holds the 1/w. */
static void set_up_far(open_cluster *o, uint32_t corner_bytes) {
    const pass *p = o->tile.pass;
    survivors *s = &o->survivors;
    uint32_t i = s->count;
    snapped_vertex snapped[3];
    exact_triangle *t = &s->far[i];
    if (!adj_exact_triangle(o->draw, &o->vertices, corner_bytes, snapped, t)) return;
    box whole = adj_exact_bounds(p, &o->vertices, corner_bytes, snapped, &s->nearest[i]);
    box b = clip_box(whole, o->window);
    if (box_empty(p->traversal == ADJ_TRAVERSAL_SCREEN ? whole : b)) return;
    s->count++;
    s->corners[i] = (int32_t)corner_bytes;
    s->first_seen +=
        !o->entry->counted &&
        !box_empty(clip_box((box){whole.left, whole.top, whole.left, whole.top}, o->window));
    b = box_from(b, o->tile.x, o->tile.y);
    s->left[i] = b.left;
    s->top[i] = b.top;
    s->right[i] = b.right;
    s->bottom[i] = b.bottom;
    s->farthest_corner[i] = 3;
    s->facing[i] = t->anticlockwise != o->draw->mirrored ? 1 : -1;

    double depth[3] = {0};
    for (int k = 0; k < 3; k++) {
        edge e = t->edges[k];
        int128 middle = edge_value(e, pixel_centre(o->tile.x + TILE_MIDDLE, p->width),
                                   pixel_centre(o->tile.y + TILE_MIDDLE, p->height));
        double scale = snapped[k].scale / (double)t->determinant;
        double weight[3] = {(double)e.a * SUBPIXELS * scale, (double)e.b * SUBPIXELS * scale,
                            (double)middle * scale};
        for (int term = 0; term < 3; term++) {
            s->weights[k][term][i] = (float)weight[term];
            depth[term] += weight[term] * o->vertices.clip[2][corner_vertex(corner_bytes, k)];
        }
        s->scale[k][i] = 1;
    }
    s->depth_a[i] = (float)depth[0];
    s->depth_b[i] = (float)depth[1];
    for (int sample = 0; sample < p->samples; sample++) {
        double offset = depth[0] * sample_offset(p->samples, sample, 0) +
                        depth[1] * sample_offset(p->samples, sample, 1);
        s->depth_c[sample][i] = (float)(depth[2] + offset / SUBPIXELS);
    }
}

/* The planes of `values` / w for all survivors; or, if `straight`, of `values` themselves taken
 * straight across the screen. */
static void set_up_planes(open_cluster *o, const channel values, bool straight,
                          float out[3][SURVIVORS]) {
    const survivors *s = &o->survivors;
    for (uint32_t i = 0; i < s->count; i += LANES) {
        weights weight = load_weights(s, i);
        vf at[3];
        for (int k = 0; k < 3; k++) {
            vi vertices = corner_vertices(vi_load(s->corners + i), k);
            at[k] = vf_lookup64(values, vertices) * vf_load(s->scale[k] + i);
            if (straight) at[k] *= vf_lookup64(o->vertices.clip[3], vertices);
        }
        store_plane(out, i, plane_through(&weight, at));
    }
}

static void set_up_cuts(open_cluster *o) {
    channel *positions = cluster_geometry(o->draw, o->entry->cluster), distances = {0};
    uint32_t count = cluster_vertex_count(o->draw, o->entry->cluster);
    for (uint32_t planes = o->entry->cutting_planes; planes; planes &= planes - 1) {
        uint32_t k = lowest_bit(planes);
        for (uint32_t i = 0; i < count; i += LANES)
            vf_store(distances + i,
                     row_times_vertices(o->draw, o->draw->clip_planes[k], positions, i));
        set_up_planes(o, distances, false, o->survivors.cuts[k]);
    }
}

/* The margin is for rounding, and an unbounded depth counts. */
static bool may_be_too_near(const survivors *s, float near_limit) {
    uint32_t lanes = 0;
    for (uint32_t i = 0; i < s->count; i += LANES) {
        vf reach =
            (vf_abs(vf_load(s->depth_a + i)) + vf_abs(vf_load(s->depth_b + i))) * (TILE_MIDDLE + 2);
        vmask safe =
            mask_or(vf_at_most(vf_load(s->nearest + i), vf_splat(near_limit)),
                    vf_less(vf_load(s->depth_c[0] + i) + reach, vf_splat(0.99f * near_limit)));
        lanes |= ~mask_bits(safe) & lanes_below(s->count, i);
    }
    return lanes != 0;
}

/* Returns how many far ones it has put aside. */
INLINE uint32_t set_up_near_triangles(open_cluster *o, bool is_compact, int32_t far[SURVIVORS]) {
    const setup_constants constants = constants_for(o);
    uint32_t far_count = select_triangles(o, &constants, is_compact, far);
    if (o->tile.pass->samples == 1) {
        FOR_EACH_VECTOR (i, o->survivors.near_count) set_up_near(o, &constants, i, 1, is_compact);
    } else {
        FOR_EACH_VECTOR (i, o->survivors.near_count)
            set_up_near(o, &constants, i, MAX_SAMPLES, is_compact);
    }
    return far_count;
}

static void set_up_triangles(open_cluster *o) {
    int32_t far[SURVIVORS];
    o->survivors.first_seen = 0;
    o->survivors.has_short_edges = true;
    bool is_compact = o->vertices.is_compact && o->tile.pass->traversal != ADJ_TRAVERSAL_SCREEN;
    uint32_t far_count =
        is_compact ? set_up_near_triangles(o, true, far) : set_up_near_triangles(o, false, far);
    for (uint32_t i = 0; i < far_count; i++) set_up_far(o, (uint32_t)far[i]);
    o->survivors.may_be_too_near = may_be_too_near(&o->survivors, o->tile.drawn.near_limit);
    if (o->entry->cutting_planes) set_up_cuts(o);
    if (o->tile.pass->what_if != ADJ_WHAT_IF_UNDIVIDED_Z) return;
    for (int k = 0; k < 2; k++)
        set_up_planes(o, o->vertices.clip[2 + k], true, o->survivors.undivided[k]);
}

#endif
