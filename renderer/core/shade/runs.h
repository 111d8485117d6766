/* Runs. In: one layer of a tile. Out: for each draw that shows in it, a list of its fragments.
 *
 * A fragment is a triangle that shows in a pixel, at however many samples. */
#ifndef ADJ_SHADE_RUNS_H
#define ADJ_SHADE_RUNS_H

#include "core/state/layout.h"
#include "scratch.h"

enum { NO_RUN = -1 };

typedef struct run_lists {
    run *runs;
    run_list *groups;
    const int32_t *group_words; /* by record */
    int32_t count, first_waiting;
} run_lists;

INLINE void add_run(run_lists *lists, int32_t group_index, run added) {
    run_list *g = &lists->groups[group_index];
    if (g->first_run == NO_RUN) {
        g->first_run = lists->count;
        g->next_waiting = lists->first_waiting;
        lists->first_waiting = group_index;
    } else {
        run *last = &lists->runs[g->last_run];
        if (added.full_pixels && last->full_pixels &&
            last->sample_and_pixel + last->full_pixels == added.sample_and_pixel) {
            last->full_pixels += added.full_pixels;
            return;
        }
        last->next = (int16_t)lists->count;
    }
    g->last_run = lists->count;
    lists->runs[lists->count++] = added;
}

/* In an `unbroken` vector each pixel shows one triangle at all its samples. */
INLINE void sort_into_groups(const tile_samples *s, run_lists *lists, const int32_t *records,
                             size_t sample_and_pixel, uint32_t lanes, bool unbroken) {
    vi groups = vi_splat(0);
    if (s->group_count > 1)
        groups = vi_gather(lists->group_words, vi_max(vi_load(records), vi_splat(0)));
    while (lanes) {
        int32_t index = s->group_count > 1 ? lists->group_words[records[lowest_bit(lanes)]] : 0;
        uint32_t same = lanes & mask_bits(vi_equal(groups, vi_splat(index)));
        add_run(lists, index,
                (run){NO_RUN, (uint16_t)same, (uint16_t)sample_and_pixel,
                      unbroken && same == ALL_LANES ? LANES : 0});
        lanes &= ~same;
    }
}

INLINE void split_vector(const tile_samples *s, run_lists *lists, const float *layer, size_t pixel,
                         int samples) {
    vi records[MAX_SAMPLES], differences = vi_splat(0);
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        records[sample] = vi_load(layer_records(layer, sample) + pixel);
        differences |= records[sample] ^ records[0];
    }
    bool unbroken = samples == 1 || mask_all(vi_equal(differences, vi_splat(0)));
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        if (sample && unbroken) break;
        vmask first = vi_negative(~records[sample]);
        UNROLL
        for (int earlier = 0; earlier < sample; earlier++)
            first = mask_without(first, vi_equal(records[earlier], records[sample]));
        if (mask_any(first))
            sort_into_groups(s, lists, layer_records(layer, sample) + pixel,
                             (size_t)sample * TILE_PIXELS + pixel, mask_bits(first), unbroken);
    }
}

/* With one group and one sample all triangles are alike, and only differ from none. */
INLINE bool shows_only(const tile_samples *s, const float *layer, size_t pixel, int samples,
                       vi record) {
    vi first = vi_load(layer_records(layer, 0) + pixel);
    if (samples == 1 && s->group_count == 1) return !mask_any(vi_negative(first ^ record));
    vmask same = vi_equal(first, record);
    UNROLL
    for (int sample = 1; sample < samples; sample++)
        same = mask_and(same, vi_equal(vi_load(layer_records(layer, sample) + pixel), record));
    return mask_all(same);
}

INLINE bool has_layer(const tile_samples *s, size_t pixel, int32_t layer_index) {
    return layer_index == OPAQUE_LAYER || layer_index < s->layer_counts[pixel / LANES];
}

/* Returns the first group that has any. */
INLINE int32_t find_runs(const tile_samples *s, shading_scratch *scratch, const float *layer,
                         int32_t layer_index, int samples) {
    run_lists lists = {scratch->runs, scratch->lists.data, record_words(s) + RECORD_GROUP, 0,
                       NO_RUN};
    for (size_t pixel = 0, end; pixel < TILE_PIXELS; pixel = end) {
        end = pixel + LANES;
        if (!has_layer(s, pixel, layer_index)) continue;
        int32_t record = layer_records(layer, 0)[pixel];
        if (!shows_only(s, layer, pixel, samples, vi_splat(record))) {
            split_vector(s, &lists, layer, pixel, samples);
            continue;
        }
        while (end < TILE_PIXELS && has_layer(s, end, layer_index) &&
               shows_only(s, layer, end, samples, vi_splat(record)))
            end += LANES;
        if (record != NO_RECORD)
            add_run(&lists, lists.group_words[record],
                    (run){NO_RUN, ALL_LANES, (uint16_t)pixel, (uint16_t)(end - pixel)});
    }
    return lists.first_waiting;
}

/* In place of find_runs(), for the opaque layer of a pass that joins patches: its whole quads, and
 * then the rest. */
static int32_t find_whole_quads(const tile_samples *s, shading_scratch *scratch) {
    run_lists lists = {scratch->runs, scratch->lists.data, record_words(s) + RECORD_GROUP, 0,
                       NO_RUN};
    for (size_t quad = 0; quad < TILE_PIXELS / QUAD_PIXELS; quad++)
        if (s->quad_groups[quad] >= 0)
            add_run(&lists, s->quad_groups[quad],
                    (run){NO_RUN, ALL_LANES, (uint16_t)(quad * QUAD_PIXELS), QUAD_PIXELS});
    return lists.first_waiting;
}

static int32_t find_broken_quads(const tile_samples *s, shading_scratch *scratch) {
    run_lists lists = {scratch->runs, scratch->lists.data, record_words(s) + RECORD_GROUP, 0,
                       NO_RUN};
    for (size_t quad = 0; quad < TILE_PIXELS / QUAD_PIXELS; quad++) {
        if (s->quad_groups[quad] != NO_GROUP) continue;
        for (size_t part = 0; part < QUAD_PIXELS; part += LANES)
            split_vector(s, &lists, s->opaque, quad * QUAD_PIXELS + part, MAX_SAMPLES);
    }
    return lists.first_waiting;
}

#endif
