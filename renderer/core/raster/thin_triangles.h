/* Thin triangles. In: a long survivor that is only a few pixels wide. Out: its samples, listed as
 * those of small triangles are.
 *
 * A diagonal sliver would fill an eighth of each quad. Here each row takes one lane. Floats find
 * about where its span is, and the exact edges then test the few pixels there. */
#ifndef RASTER_THIN_TRIANGLES_H
#define RASTER_THIN_TRIANGLES_H

#include "small_triangles.h"

/* In pixels: the longest span, and what both sides of the box must exceed. */
enum { THIN_WIDTH = 3, LEAST_THIN_BOX = 12 };

/* An edge's crossing is off by far less than this many pixels, if it is within the tile. */
#define CROSSING_MARGIN 0.01f

/* Of the weights, one rises from 0 to 1 over the longest span. A triangle whose box is narrow, or
 * low, fills its quads well enough. */
INLINE uint32_t find_thin_triangles(const survivors *s, uint32_t i) {
    vf steepest = vf_splat(0);
    UNROLL
    for (int k = 0; k < 3; k++) steepest = vf_max(vf_abs(vf_load(s->weights[k][0] + i)), steepest);
    vi side = vi_min(vi_load(s->right + i) - vi_load(s->left + i),
                     vi_load(s->bottom + i) - vi_load(s->top + i));
    return mask_bits(mask_and(vf_less(vf_splat(1.0f / THIN_WIDTH), steepest),
                              vi_less(vi_splat(LEAST_THIN_BOX), side)));
}

/* A span for each row of a box, from its top. */
typedef struct row_spans {
    alignas(64) int32_t starts[TILE + LANES], lengths[TILE + LANES];
    int32_t edges[3][TILE + LANES]; /* at their starts */
} row_spans;

/* Returns how long the longest is. An edge bounds the spans on the left or on the right, and a
 * level one on neither. */
INLINE int32_t find_row_spans(const survivors *restrict s, size_t i, row_spans *restrict out) {
    static const float as_left[3] = {-INFINITY, -INFINITY, 1 - CROSSING_MARGIN},
                       as_right[3] = {1 + CROSSING_MARGIN, INFINITY, INFINITY};
    float to_crossing[3];
    int sides[3];
    UNROLL
    for (int k = 0; k < 3; k++) {
        int32_t a = s->a[k][i];
        to_crossing[k] = -1 / (float)(a + !a);
        sides[k] = (a > 0) + (a >= 0);
    }
    vi longest = vi_splat(0);
    FOR_EACH_VECTOR (row, (size_t)(s->bottom[i] - s->top[i] + 1)) {
        vi y = lane_indices() + (s->top[i] + (int32_t)row), edges[3];
        vf left = vf_splat((float)s->left[i]), right = vf_splat((float)s->right[i] + 1);
        UNROLL
        for (int k = 0; k < 3; k++) {
            edges[k] = s->b[k][i] * y + s->c[0][k][i];
            vf crossing = vf_from_int(edges[k]) * to_crossing[k];
            left = vf_max(crossing + as_left[sides[k]], left);
            right = vf_min(crossing + as_right[sides[k]], right);
        }
        vi x = vi_truncate(vf_min(left, vf_splat(TILE)));
        vi length = vi_if(vi_less(y, vi_splat(s->bottom[i] + 1)),
                          vi_truncate(vf_max(right, vf_splat(0))) - x);
        vi_store(out->starts + row, x);
        vi_store(out->lengths + row, length);
        UNROLL
        for (int k = 0; k < 3; k++) vi_store(out->edges[k] + row, edges[k] + s->a[k][i] * x);
        longest = vi_max(longest, length);
    }
    int32_t count = 0;
    UNROLL
    for (int32_t n = 0; n <= THIN_WIDTH; n++) count += mask_any(vi_less(vi_splat(n), longest));
    return count;
}

/* Turns the pixels that follow the list's samples, up to `end`, into those of their samples that
 * nothing hides yet. Returns whether there are any. */
INLINE bool list_unhidden_samples(const survivors *restrict s, size_t i, const tile_samples *out,
                                  uint32_t end, covered_samples *restrict list) {
    uint32_t first = list->count, count = first;
    vi_store(list->places + end, vi_splat(0));
    for (uint32_t at = first; at < end; at += LANES) {
        vi pixels = vi_load(list->places + at), x = pixels & 0xffff, y = pixels >> 16;
        vf slope = s->depth_a[i] * vf_from_int(x - TILE_MIDDLE) +
                   s->depth_b[i] * vf_from_int(y - TILE_MIDDLE);
        vi_store(list->places + at, pixel_indices(x, y));
        vf_store(list->depths + at, sample_depth(s, i, slope, 0));
    }
    for (uint32_t at = first; at < end; at += LANES) {
        vi pixels = vi_load(list->places + at);
        vf depth = vf_load(list->depths + at),
           stored = (vf)vi_gather((const int32_t *)out->opaque, pixels);
        uint32_t lanes = lanes_below(end, at) & mask_bits(vf_at_most(stored, depth));
        vi_store(list->places + count, vi_compress(lanes, pixels));
        vf_store(list->depths + count, vf_compress(lanes, depth));
        vi_store(list->records + count, vi_splat(s->records[i]));
        count += count_bits(lanes);
    }
    list->count = count;
    return count > first;
}

/* For one sample a pixel. */
__attribute__((noinline)) static void cover_thin_triangle(const open_cluster *o, quad_queues *q,
                                                          tile_samples *out, size_t i) {
    const survivors *restrict s = &o->survivors;
    covered_samples *restrict list = &q->covered;
    if (list->count > COVERED_SAMPLES - TILE * (THIN_WIDTH + 1) - LANES) settle_samples(o, q, out);
    row_spans spans;
    size_t count = list->count, rows = (size_t)(s->bottom[i] - s->top[i] + 1);
    vi tested = vi_load(list->tested);
    /* First the pixels, as x and y in two halves. */
    for (int32_t column = 0, columns = find_row_spans(s, i, &spans); column < columns; column++) {
        vi steps[3] = {vi_splat(s->a[0][i] * column), vi_splat(s->a[1][i] * column),
                       vi_splat(s->a[2][i] * column)};
        vi first = vi_shift_up(lane_indices() + s->top[i], 16) + column;
        FOR_EACH_VECTOR (row, rows) {
            vi signs = vi_load(spans.lengths + row) - (column + 1);
            tested += 1 + (signs >> 31);
            UNROLL
            for (int k = 0; k < 3; k++) signs |= vi_load(spans.edges[k] + row) + steps[k];
            uint32_t lanes = ALL_LANES ^ mask_bits(vi_negative(signs));
            vi_store(list->places + count, vi_compress(lanes, first + vi_load(spans.starts + row)));
            count += count_bits(lanes);
            first += LANES << 16;
        }
    }
    vi_store(list->tested, tested);
    q->counts.pixels_covered += count - list->count;
    q->may_have_won[i] = list_unhidden_samples(s, i, out, (uint32_t)count, list);
}

#endif
