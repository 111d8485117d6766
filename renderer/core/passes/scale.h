/* The scale pass: it enlarges a picture that was drawn smaller than the target, by Catmull and
 * Rom's cubic (Keys, "Cubic Convolution Interpolation for Digital Image Processing", 1981).
 *
 * It filters the encoded bytes, two to a lane, first along rows and then down columns. The outer
 * two of the four weights are never positive, so their sizes are kept, and all stays unsigned. */
#ifndef PASSES_SCALE_H
#define PASSES_SCALE_H

#include "common.h"

/* A job's size in pixels of the target. Its filtered rows then stay in the first-level cache. */
enum { STRIP_WIDTH = 256, STRIP_HEIGHT = 128 };

/* With weights out of 128, two inner taps come to at most 1.125 * 128 * 255, which fits 16 bits. */
enum { TAPS = 4, ROW_WEIGHT_ONE = 128, COLUMN_WEIGHT_ONE = 1 << 15, PLACE_BITS = 16 };

typedef struct scaling {
    adj_target from, to;
} scaling;

/* For each column of a strip. */
typedef struct strip_taps {
    alignas(64) int32_t first[STRIP_WIDTH]; /* from `left` */
    int32_t weights[TAPS][STRIP_WIDTH];
    int32_t left; /* the column of the source that the strip's first tap reads */
} strip_taps;

/* The even bytes of a row's pixels, and the odd ones. */
typedef int32_t filtered_row[2][STRIP_WIDTH];

/* Where a pixel's centre lies among those of the source, in fixed point and plus one. */
static int32_t source_place(uint32_t index, uint32_t from, uint32_t to) {
    return (int32_t)((((uint64_t)(2 * index + 1) * from + to) << (PLACE_BITS - 1)) / to);
}

/* They sum to exactly `one`, so that a flat colour stays as it is. */
INLINE void cubic_weights(vi places, int32_t one, vi out[TAPS]) {
    vf t = vf_from_int(places & ((1 << PLACE_BITS) - 1)) / (1 << PLACE_BITS), u = 1 - t;
    out[0] = vi_round(0.5f * (float)one * t * u * u);
    out[3] = vi_round(0.5f * (float)one * t * t * u);
    out[2] = vi_round((float)one * t * (0.5f + t * (2 - 1.5f * t)));
    out[1] = one + out[0] + out[3] - out[2];
}

static void find_strip_taps(const scaling *s, uint32_t left, strip_taps *out) {
    int32_t start = source_place(left, s->from.width, s->to.width),
            step = (int32_t)(((uint64_t)s->from.width << PLACE_BITS) / s->to.width);
    out->left = (start >> PLACE_BITS) - 2;
    FOR_EACH_VECTOR (x, STRIP_WIDTH) {
        vi places = (lane_indices() + (int32_t)x) * step + (start & ((1 << PLACE_BITS) - 1)),
           weights[TAPS];
        cubic_weights(places, ROW_WEIGHT_ONE, weights);
        vi_store(out->first + x, places >> PLACE_BITS);
        for (int k = 0; k < TAPS; k++)
            vi_store(out->weights[k] + x, halves_join(weights[k], weights[k]));
    }
}

INLINE vi sum_taps(const vi taps[TAPS]) {
    return halves_excess(halves_add(taps[1], taps[2]), halves_add(taps[0], taps[3]));
}

/* Beyond its sides the source repeats its last pixels. */
static void filter_row(const adj_target *from, int32_t y, const strip_taps *taps,
                       filtered_row out) {
    enum { PADDED = STRIP_WIDTH + TAPS + MAX_LANES };
    int32_t padded[PADDED], last = (int32_t)from->width - 1;
    const int32_t *row = (const int32_t *)from->pixels +
                         (size_t)max_i(min_i(y, (int32_t)from->height - 1), 0) * from->width;
    const int32_t *source = padded;
    if (taps->left >= 0 && taps->left + PADDED <= last)
        source = row + taps->left;
    else
        for (int32_t x = 0; x < PADDED; x++) padded[x] = row[max_i(min_i(taps->left + x, last), 0)];
    FOR_EACH_VECTOR (x, STRIP_WIDTH) {
        vi offsets = vi_load(taps->first + x) - taps->first[x], even[TAPS], odd[TAPS];
        UNROLL
        for (int k = 0; k < TAPS; k++) {
            const int32_t *near = source + taps->first[x] + k;
            vi pixels = LANES <= 8 ? vi_lookup8(near, offsets) : vi_lookup16(near, offsets),
               weight = vi_load(taps->weights[k] + x);
            even[k] = halves_multiply(pixels & halves_splat(255), weight);
            odd[k] = halves_multiply(halves_shift_down(pixels, 8), weight);
        }
        vi_store(out[0] + x, sum_taps(even));
        vi_store(out[1] + x, sum_taps(odd));
    }
}

/* Each product is 64 times a byte, rounded down. */
INLINE vi filter_column(filtered_row *const rows[TAPS], int half, size_t x,
                        const vi weights[TAPS]) {
    vi taps[TAPS];
    UNROLL
    for (int k = 0; k < TAPS; k++)
        taps[k] = halves_multiply_high(vi_load((*rows[k])[half] + x), weights[k]);
    return halves_min(halves_shift_down(halves_add(sum_taps(taps), halves_splat(32)), 6),
                      halves_splat(255));
}

INLINE void write_scaled_row(filtered_row *const rows[TAPS], int32_t place, char *out,
                             size_t width) {
    vi weights[TAPS];
    cubic_weights(vi_splat(place), COLUMN_WEIGHT_ONE, weights);
    UNROLL
    for (int k = 0; k < TAPS; k++) weights[k] = halves_join(weights[k], weights[k]);
    FOR_EACH_VECTOR (x, width) {
        vi pixels = filter_column(rows, 0, x, weights) |
                    halves_shift_up(filter_column(rows, 1, x, weights), 8);
        if (x + LANES <= width)
            memcpy(out + 4 * x, &pixels, sizeof pixels);
        else
            memcpy(out + 4 * x, (vi[]){pixels}, 4 * (width - x));
    }
}

static void scale_strip(void *context, uint32_t job, uint32_t thread) {
    (void)thread;
    const scaling *s = context;
    uint32_t across = divide_up(s->to.width, STRIP_WIDTH), left = job % across * STRIP_WIDTH,
             top = job / across * STRIP_HEIGHT;
    strip_taps taps;
    find_strip_taps(s, left, &taps);
    alignas(64) filtered_row ring[TAPS];
    int32_t next_row = -2;
    for (uint32_t y = top; y < min_u(top + STRIP_HEIGHT, s->to.height); y++) {
        int32_t place = source_place(y, s->from.height, s->to.height),
                first = (place >> PLACE_BITS) - 2;
        for (next_row = max_i(next_row, first); next_row < first + TAPS; next_row++)
            filter_row(&s->from, next_row, &taps, ring[next_row & (TAPS - 1)]);
        filtered_row *rows[TAPS];
        for (int32_t k = 0; k < TAPS; k++) rows[k] = &ring[(first + k) & (TAPS - 1)];
        write_scaled_row(rows, place, (char *)s->to.pixels + (ptrdiff_t)y * s->to.pitch + 4 * left,
                         min_u(s->to.width - left, STRIP_WIDTH));
    }
}

static bool scale_is_needed(const pass_context *c) {
    const adj_target *t = &c->camera->frame->target;
    bool is_drawn_now = !is_refining(c) || c->camera->mean.is_last;
    return is_drawn_now &&
           (c->camera->width != (int32_t)t->width || c->camera->height != (int32_t)t->height);
}

static adj_status draw_scale(const pass_context *c) {
    const adj_target *full = &c->camera->frame->target;
    scaling s = {.from = c->inputs->picture};
    if (!adj_choose_target(c, (int32_t)full->width, (int32_t)full->height, &s.to))
        return ADJ_ERROR_MEMORY;
    adj_run_jobs(c->renderer, "strip",
                 divide_up(s.to.width, STRIP_WIDTH) * divide_up(s.to.height, STRIP_HEIGHT),
                 scale_strip, &s);
    return ADJ_OK;
}

static const pass_type scale_pass = {
    .facts = {"scale", .summary = "the picture, enlarged to the target's size",
              .draws_picture = true},
    .is_needed = scale_is_needed,
    .reads = {OUTPUT(picture)},
    .writes = OUTPUT(picture),
    .draw = draw_scale,
};

#endif
