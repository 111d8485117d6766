/* Where covered samples go: into the opaque layer if they are nearest, or into their place among
 * the translucent layers, which are kept in depth order at every sample. */
#ifndef ADJ_KERNELS_SAMPLES_H
#define ADJ_KERNELS_SAMPLES_H

#include "report.h"

static uint64_t submission_order(const worker *w, int32_t row) {
    adj_id id = identify_row(w, row);
    return (uint64_t)id.draw << 32 | id.triangle;
}

/* Of the lanes where two depths are equal, those where `row` was submitted before, or after, what
 * is stored. Tiles draw the nearest clusters first, so the order of arrival cannot decide. */
__attribute__((noinline, cold)) static uint32_t
break_ties(const worker *w, uint32_t lanes, int32_t row, const int32_t *stored, bool later_wins) {
    uint64_t order = submission_order(w, row);
    uint32_t winners = 0;
    for (; lanes; lanes &= lanes - 1) {
        uint32_t lane = lowest_bit(lanes);
        if (stored[lane] == NO_ROW) continue;
        uint64_t other = submission_order(w, stored[lane]);
        if (later_wins ? order > other : order < other) winners |= 1U << lane;
    }
    return winners;
}

INLINE vmask in_front(const worker *w, vmask lanes, vf depth, int32_t row, vf stored_depth,
                      const int32_t *stored_rows, bool later_wins) {
    vmask nearer = mask_and(lanes, vf_less(stored_depth, depth));
    vmask tied = mask_and(lanes, vf_equal(stored_depth, depth));
    if (__builtin_expect(mask_any(tied), 0))
        nearer = mask_or(
            nearer, mask_from_bits(break_ties(w, mask_bits(tied), row, stored_rows, later_wins)));
    return nearer;
}

/* Returns the lanes that it won. */
INLINE vmask write_opaque(worker *w, size_t pixel, int sample, vmask lanes, vf depth, int32_t row) {
    float *depths = layer_depths(w->opaque, sample) + pixel;
    int32_t *rows = layer_rows(w->opaque, sample) + pixel;
    vf stored = vf_load(depths);
    vmask won = in_front(w, lanes, depth, row, stored, rows, false);
    vf_store(depths, vf_select(won, depth, stored));
    vi_store(rows, vi_select(won, vi_splat(row), vi_load(rows)));
    return won;
}

INLINE void write_depth(worker *w, size_t pixel, int sample, vmask lanes, vf depth) {
    float *depths = layer_depths(w->opaque, sample) + pixel;
    vf_store(depths, vf_max(vf_select(lanes, depth, vf_splat(EMPTY_DEPTH)), vf_load(depths)));
}

static bool add_layer(worker *w) {
    size_t bytes = 2 * (size_t)w->pass->samples * PLANE * sizeof(float);
    size_t used = (size_t)w->layer_count * bytes;
    if (!buffer_reserve(&w->scratch[SCRATCH_LAYERS], used + bytes, used)) {
        w->pass->status = ADJ_ERROR_MEMORY;
        return false;
    }
    w->layer_count++;
    return true;
}

/* Clusters come nearest first, so a sample most often belongs behind all the layers. */
INLINE int32_t first_to_search(const worker *w, size_t pixel, int sample, int samples, vmask lanes,
                               vf depth) {
    int32_t index = w->layer_counts[pixel / LANES];
    while (index > 0 &&
           mask_any(mask_and(
               lanes,
               vf_at_most(
                   vf_load(layer_depths(translucent_layer(w, index - 1, samples), sample) + pixel),
                   depth))))
        index--;
    return index;
}

/* An insertion sort in every lane at once. Once a lane has found its place, it carries what was
 * there on to the next layer. */
INLINE void write_translucent(worker *w, size_t pixel, int sample, int samples, vmask lanes,
                              vf depth, int32_t row) {
    int32_t *count = &w->layer_counts[pixel / LANES];
    vi carried = vi_splat(row);
    vmask placed = mask_from_bits(0);
    for (int32_t index = first_to_search(w, pixel, sample, samples, lanes, depth); mask_any(lanes);
         index++) {
        if (index == w->layer_count && !add_layer(w)) return;
        float *layer = translucent_layer(w, index, samples);
        float *depths = layer_depths(layer, sample) + pixel;
        int32_t *rows = layer_rows(layer, sample) + pixel;
        if (index == *count) {
            ++*count;
            for (int other = 0; other < samples; other++) {
                vmask filled = other == sample ? lanes : mask_from_bits(0);
                vf_store(layer_depths(layer, other) + pixel,
                         vf_select(filled, depth, vf_splat(EMPTY_DEPTH)));
                vi_store(layer_rows(layer, other) + pixel,
                         vi_select(filled, carried, vi_splat(NO_ROW)));
            }
            return;
        }
        vf stored_depth = vf_load(depths);
        vi stored = vi_load(rows);
        placed = mask_and(lanes, mask_or(placed, in_front(w, mask_without(lanes, placed), depth,
                                                          row, stored_depth, rows, true)));
        vf_store(depths, vf_select(placed, depth, stored_depth));
        vi_store(rows, vi_select(placed, carried, stored));
        depth = vf_select(placed, stored_depth, depth);
        carried = vi_select(placed, stored, carried);
        lanes = mask_without(lanes, vi_equal(stored, vi_splat(NO_ROW)));
    }
}

#endif
