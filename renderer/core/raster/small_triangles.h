/* Small triangles. In: a vector of survivors. Out: the samples that the small ones among them win.
 *
 * A triangle of a few pixels would leave most of a quad's lanes idle. Here each takes one lane, and
 * all step through their own boxes together. The edge values and the depths are just those of
 * fine.h. */
#ifndef RASTER_SMALL_TRIANGLES_H
#define RASTER_SMALL_TRIANGLES_H

#include "fine.h"

/* The longest side of a box, in pixels, for which this takes fewer instructions. */
enum { SMALL_SIDE = 8, SMALL_SIDE_WITH_MSAA = 3 };

INLINE bool takes_small_path(const open_cluster *o) {
    return !o->draw->masked && !o->draw->translucent && !needs_rare_tests(o) &&
           o->tile.pass->debug.traversal == ADJ_TRAVERSAL_HIERARCHICAL;
}

/* Finds the depths and places of the covered samples, and drops those beyond the far plane. Returns
 * how many are left. */
INLINE uint32_t place_samples(int samples, covered_samples *c) {
    uint32_t kept = 0;
    vi_store(c->items + c->count, vi_splat(0));
    for (uint32_t i = 0; i < c->count; i += LANES) {
        vi items = vi_load(c->items + i), survivor = items & SURVIVOR_MASK;
        vi column = items >> COLUMN_SHIFT & (TILE - 1), row = items >> ROW_SHIFT & (TILE - 1),
           sample = items >> SAMPLE_SHIFT;
        vf planes[4], loaded[4];
        int32_t starts[LANES];
        vi_store(starts,
                 samples == 1 ? survivor : survivor + halves_dot(sample, vi_splat(SURVIVORS)));
        load_fours(c->planes, sizeof *c->planes[0], starts, loaded);
        transpose_fours(loaded, planes);
        vf slope = planes[0] * vf_from_int(column - TILE_MIDDLE) +
                   planes[1] * vf_from_int(row - TILE_MIDDLE);
        vf depth = vf_min(planes[3], slope + planes[2]) + 0.0f; /* which turns -0 into 0 */
        vi places = pixel_indices(column, row);
        if (samples > 1) places += halves_dot(sample, vi_splat(2 * PLANE_FLOATS));
        uint32_t lanes = lanes_below(c->count, i) & ~mask_bits(vi_negative((vi)depth));
        vi_store(c->items + kept, vi_compress(lanes, vi_shift_up(places, PLACE_SHIFT) | survivor));
        vf_store(c->depths + kept, vf_compress(lanes, depth));
        kept += count_bits(lanes);
    }
    return kept;
}

/* Two triangles may want the same sample, so this goes one by one. */
static void settle_samples(const open_cluster *o, quad_queues *q, tile_samples *out) {
    covered_samples *c = &q->covered;
    uint32_t count =
        o->tile.pass->samples == 1 ? place_samples(1, c) : place_samples(MAX_SAMPLES, c);
    const int32_t *items = c->items, *end = items + count;
    const float *depth = c->depths;
    c->count = 0;
    if (!o->tile.pass->needs_records) {
        for (; items < end; items++, depth++)
            out->opaque[*items >> PLACE_SHIFT] = max_f(*depth, out->opaque[*items >> PLACE_SHIFT]);
        return;
    }
    int32_t *records = layer_records(out->opaque, 0), first_record = out->records_used,
            record_floats = o->draw->record_floats;
    bool any_won = false;
    for (; items < end; items++, depth++) {
        size_t place = (uint32_t)*items >> PLACE_SHIFT;
        if (*depth < out->opaque[place]) continue;
        int32_t record = first_record + (*items & SURVIVOR_MASK) * record_floats;
        if (__builtin_expect(*depth <= out->opaque[place], 0) &&
            !break_ties(o, out, 1, record, records + place, false))
            continue;
        out->opaque[place] = *depth;
        records[place] = record;
        q->may_have_won[*items & SURVIVOR_MASK] = any_won = true;
    }
    q->wrote_samples |= any_won;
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

INLINE void store_depth_planes(const survivors *s, uint32_t i, int sample, covered_samples *out) {
    vf planes[4];
    transpose_fours((vf[]){vf_load(s->depth_a + i), vf_load(s->depth_b + i),
                           vf_load(s->depth_c[sample] + i), vf_load(s->nearest + i)},
                    planes);
    UNROLL
    for (size_t lane = 0; lane < LANES; lane++)
        memcpy(out->planes[sample][i + lane], (float *)&planes[lane % 4] + lane / 4 * 4,
               sizeof *out->planes[0]);
}

/* Returns how many of the boxes' pixels have that sample covered. */
INLINE uint32_t walk_boxes(const survivors *s, uint32_t i, const small_boxes *b, int sample,
                           covered_samples *out) {
    vi a[3], rows[3];
    UNROLL
    for (int k = 0; k < 3; k++) {
        a[k] = vi_load(s->a[k] + i);
        rows[k] = a[k] * b->left + vi_load(s->b[k] + i) * b->top + vi_load(s->c[sample][k] + i);
    }
    store_depth_planes(s, i, sample, out);
    vi first = (lane_indices() + ((int32_t)i | sample << SAMPLE_SHIFT)) |
               vi_shift_up(b->left, COLUMN_SHIFT) | vi_shift_up(b->top, ROW_SHIFT);
    int32_t *start = out->items + out->count, *to = start;
    for (int32_t y = 0; y <= b->most_down; y++, first += 1 << ROW_SHIFT) {
        vi items = first, edges[3] = {rows[0], rows[1], rows[2]},
           left_in_row = vi_select(vi_negative(b->down - y), vi_splat(-1), b->across);
        for (int32_t x = 0; x <= b->most_across;
             x++, items += 1 << COLUMN_SHIFT, left_in_row -= 1) {
            uint32_t inside =
                ALL_LANES ^ mask_bits(vi_negative(edges[0] | edges[1] | edges[2] | left_in_row));
            vi_store(to, vi_compress(inside, items));
            to += count_bits(inside);
            UNROLL
            for (int k = 0; k < 3; k++) edges[k] += a[k];
        }
        UNROLL
        for (int k = 0; k < 3; k++) rows[k] += vi_load(s->b[k] + i);
    }
    out->count += (uint32_t)(to - start);
    return (uint32_t)(to - start);
}

/* Returns the other lanes. The caller must settle the samples. */
static uint32_t cover_small_triangles(const open_cluster *o, quad_queues *q, tile_samples *out,
                                      uint32_t i, uint32_t lanes) {
    const survivors *s = &o->survivors;
    int samples = o->tile.pass->samples;
    vi bytes = vi_load(s->pixel_boxes + i), across = bytes >> 16 & SURVIVOR_MASK,
       down = vi_shift_down(bytes, 24);
    uint32_t small =
        lanes & mask_bits(vi_less(vi_max(across, down),
                                  vi_splat(samples == 1 ? SMALL_SIDE : SMALL_SIDE_WITH_MSAA)));
    if (!small) return lanes;
    vmask taken = mask_from_bits(small);
    small_boxes b = {bytes & (TILE - 1), bytes >> 8 & (TILE - 1),
                     vi_select(taken, across, vi_splat(-1)),
                     .down = vi_select(taken, down, vi_splat(-1))};
    b.most_across = largest_lane(b.across);
    b.most_down = largest_lane(b.down);
    vi_store(q->covered.tested, vi_load(q->covered.tested) + halves_dot(b.across + 1, b.down + 1));
    if (q->covered.count > COVERED_SAMPLES - (SMALL_SIDE * SMALL_SIDE + 1) * LANES)
        settle_samples(o, q, out);
    q->pixels_covered += walk_boxes(s, i, &b, 0, &q->covered);
    for (int sample = 1; sample < samples; sample++) walk_boxes(s, i, &b, sample, &q->covered);
    return lanes & ~small;
}

static void finish_small_triangles(const open_cluster *o, quad_queues *q, tile_samples *out) {
    if (q->covered.count) settle_samples(o, q, out);
    for (int lane = 0; lane < LANES; lane++) q->pixels_tested += (uint32_t)q->covered.tested[lane];
    vi_store(q->covered.tested, vi_splat(0));
}

#endif
