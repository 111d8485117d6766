/* Coarse, for modest triangles. In: a vector of survivors. Out: the quads of those whose boxes have
 * few enough, less the quads that are outside an edge.
 *
 * Each triangle takes one lane, and all step through their own boxes together. That costs much less
 * than a descent for each, though every quad that is left has its pixels tested. */
#ifndef RASTER_BOX_WALK_H
#define RASTER_BOX_WALK_H

#include "coarse.h"

/* The most quads in a box. Larger ones have enough whole quads to pay for a descent. */
enum { LONGEST_WALK = 40 };

/* Returns the other lanes. */
INLINE uint32_t walk_quads(const open_cluster *o, quad_queues *q, tile_samples *out, uint32_t i,
                           uint32_t lanes, int samples) {
    const survivors *s = &o->survivors;
    vi left = vi_load(s->left + i) >> 2, top = vi_load(s->top + i) >> 2;
    vi across = (vi_load(s->right + i) >> 2) - left, down = (vi_load(s->bottom + i) >> 2) - top;
    vi steps_left = halves_dot(across + 1, down + 1) - 1;
    uint32_t walked = lanes & mask_bits(vi_less(steps_left, vi_splat(LONGEST_WALK)));
    if (!walked) return lanes;
    if (q->partial.count > QUEUE - (LONGEST_WALK + 1) * LANES)
        flush_quads(o, q, out, &q->partial, COVERAGE_EDGES);

    /* Each edge is taken at the most-inside sample of a quad. */
    vi edges[3], to_next[3], to_next_row[3], zero = vi_splat(0);
    UNROLL
    for (int k = 0; k < 3; k++) {
        vi a = vi_load(s->a[k] + i), b = vi_load(s->b[k] + i),
           reach = vi_max(a, zero) + vi_max(b, zero);
        edges[k] = (a * left + b * top + reach) * QUAD - reach +
                   vi_load((samples == 1 ? s->c[0] : s->most_c)[k] + i);
        to_next[k] = a * QUAD;
        to_next_row[k] = (b - a * across) * QUAD;
    }
    vi items = vi_shift_up(lane_indices() + (int32_t)i, 8) + top * TILE_QUADS + left,
       row_end = items + across;
    steps_left = vi_select(mask_from_bits(walked), steps_left, vi_splat(-1));
    int32_t *next = q->partial.items + q->partial.count;
    do {
        uint32_t touched =
            ALL_LANES ^ mask_bits(vi_negative(edges[0] | edges[1] | edges[2] | steps_left));
        vi_store(next, vi_compress(touched, items));
        next += count_bits(touched);
        vmask ends_row = vi_equal(items, row_end);
        UNROLL
        for (int k = 0; k < 3; k++) edges[k] += vi_select(ends_row, to_next_row[k], to_next[k]);
        row_end += vi_if(ends_row, vi_splat(TILE_QUADS));
        items = vi_select(ends_row, row_end - across, items + 1);
        steps_left -= 1;
    } while (!mask_all(vi_negative(steps_left)));
    q->partial.count = (uint32_t)(next - q->partial.items);
    return lanes & ~walked;
}

#endif
