/* Small triangles. In: a vector of survivors. Out: the samples that the small ones among them win.
 *
 * A triangle of a few pixels would leave most of a quad's lanes idle. Here each takes one lane, and all step through
 * their own boxes together. The edge values and the depths are just those of fine.h. */
#ifndef RASTER_SMALL_TRIANGLES_H
#define RASTER_SMALL_TRIANGLES_H

#include "fine.h"

/* The longest side of a box, in pixels, for which this is quicker. */
enum { SMALL_SIDE = 8, SMALL_SIDE_WITH_MSAA = 3 };

INLINE bool takes_small_path(const open_cluster *o) {
    return !o->draw->masked && !o->draw->translucent && !needs_rare_tests(o) && o->tile.pass->debug.traversal == ADJ_TRAVERSAL_HIERARCHICAL;
}

/* Two triangles may want the same sample, so this goes one by one, and without branches. */
static void settle_samples(const open_cluster *o, quad_queues *q, tile_samples *out) {
    covered_samples *c = &q->covered;
    const int32_t *items = c->items, *end = items + c->count;
    const int32_t *depths = (const int32_t *)(const void *)c->depths;
    c->count = 0;
    if (!o->tile.pass->needs_records) {
        for (const float *depth = c->depths; items < end; items++, depth++) out->opaque[*items >> 8] = max_f(*depth, out->opaque[*items >> 8]);
        return;
    }
    /* From EMPTY_DEPTH up, depths are in the order of their bits. */
    int32_t *stored = (int32_t *)(void *)out->opaque, first_record = out->records_used, record_floats = o->draw->record_floats, any_won = 0;
    for (; items < end; items++, depths++) {
        int32_t *place = stored + (*items >> 8), record = first_record + (*items & 0xff) * record_floats, before = *place;
        int32_t wins = -(int32_t)(*depths > before);
        if (__builtin_expect(*depths == before, 0)) wins = -(int32_t)break_ties(o, out, 1, record, place + PLANE_FLOATS, false);
        place[0] = max_i(*depths, before);
        place[PLANE_FLOATS] ^= (place[PLANE_FLOATS] ^ record) & wins;
        any_won |= wins;
    }
    q->wrote_samples |= any_won != 0;
}

typedef struct small_boxes {
    vi left, top, across, down; /* the last two are -1 in the other lanes */
    int32_t most_across, most_down;
} small_boxes;

INLINE int32_t largest_lane(vi v) {
    int32_t most = 0;
    UNROLL
    for (int32_t k = 1; k < SMALL_SIDE; k++) most += mask_any(vi_less(vi_splat(k - 1), v));
    return most;
}

/* Returns how many of the boxes' pixels have that sample covered. */
INLINE uint32_t walk_boxes(const survivors *s, uint32_t i, const small_boxes *b, int sample, covered_samples *out) {
    vi a[3], rows[3];
    UNROLL
    for (int k = 0; k < 3; k++) {
        a[k] = vi_load(s->a[k] + i);
        rows[k] = a[k] * b->left + vi_load(s->b[k] + i) * b->top + vi_load(s->c[sample][k] + i);
    }
    vi columns[SMALL_SIDE];
    vf across[SMALL_SIDE];
    for (int32_t x = 0; x <= b->most_across; x++) {
        vi column = b->left + x;
        across[x] = vf_load(s->depth_a + i) * vf_from_int(column - TILE_MIDDLE);
        columns[x] = vi_shift_up((column & -QUAD) * QUAD + (column & (QUAD - 1)), 8) | ((b->across - x) & INT32_MIN);
    }
    vf nearest = vf_load(s->nearest + i), depth_c = vf_load(s->depth_c[sample] + i);
    uint32_t count = out->count;
    for (int32_t y = 0; y <= b->most_down; y++) {
        vi row = b->top + y, edges[3] = {rows[0], rows[1], rows[2]};
        vi start = vi_shift_up((row & -QUAD) * TILE + (row & (QUAD - 1)) * QUAD + sample * 2 * PLANE_FLOATS, 8) + lane_indices() + (int32_t)i;
        vf down = vf_load(s->depth_b + i) * vf_from_int(row - TILE_MIDDLE);
        uint32_t in_row = ~mask_bits(vi_negative(b->down - y)) & ALL_LANES;
        for (int32_t x = 0; x <= b->most_across; x++) {
            /* Adding 0 turns -0 into 0. Any other negative depth is beyond the far plane. */
            vf depth = vf_min(nearest, (across[x] + down) + depth_c) + 0.0f;
            uint32_t inside = in_row & ~mask_bits(vi_negative(edges[0] | edges[1] | edges[2] | columns[x] | (vi)depth));
            vi_store(out->items + count, vi_compress(inside, start + columns[x]));
            vf_store(out->depths + count, vf_compress(inside, depth));
            count += count_bits(inside);
            UNROLL
            for (int k = 0; k < 3; k++) edges[k] += a[k];
        }
        UNROLL
        for (int k = 0; k < 3; k++) rows[k] += vi_load(s->b[k] + i);
    }
    uint32_t added = count - out->count;
    out->count = count;
    return added;
}

/* Returns the other lanes. The caller must settle the samples. */
static uint32_t cover_small_triangles(const open_cluster *o, quad_queues *q, tile_samples *out, uint32_t i, uint32_t lanes) {
    const survivors *s = &o->survivors;
    int samples = o->tile.pass->samples;
    vi bytes = vi_load(s->pixel_boxes + i), across = bytes >> 16 & 0xff, down = vi_shift_down(bytes, 24);
    uint32_t small = lanes & mask_bits(vi_less(vi_max(across, down), vi_splat(samples == 1 ? SMALL_SIDE : SMALL_SIDE_WITH_MSAA)));
    if (!small) return lanes;
    vmask taken = mask_from_bits(small);
    small_boxes b = {bytes & (TILE - 1), bytes >> 8 & (TILE - 1), vi_select(taken, across, vi_splat(-1)), .down = vi_select(taken, down, vi_splat(-1))};
    b.most_across = largest_lane(b.across);
    b.most_down = largest_lane(b.down);
    vi_store(q->covered.tested, vi_load(q->covered.tested) + halves_dot(b.across + 1, b.down + 1));
    if (q->covered.count > COVERED_SAMPLES - (SMALL_SIDE * SMALL_SIDE + 1) * LANES) settle_samples(o, q, out);
    q->pixels_covered += walk_boxes(s, i, &b, 0, &q->covered);
    for (int sample = 1; sample < samples; sample++) walk_boxes(s, i, &b, sample, &q->covered);
    return lanes & ~small;
}

static void finish_small_triangles(const open_cluster *o, quad_queues *q, tile_samples *out) {
    settle_samples(o, q, out);
    for (int lane = 0; lane < LANES; lane++) q->pixels_tested += (uint32_t)q->covered.tested[lane];
    vi_store(q->covered.tested, vi_splat(0));
}

#endif
