/* Depth test. Covered samples go into the visibility buffer if they are nearest, or, if they are
 * translucent, into their place in the A-buffer. */
#ifndef ADJ_RASTER_DEPTH_TEST_H
#define ADJ_RASTER_DEPTH_TEST_H

#include "deep_pieces.h"

/* A cluster's records are written after its samples, so the newest are known only as survivors. */
static uint64_t submission_order(const open_cluster *o, const tile_samples *out, int32_t record) {
    adj_id id = record < out->records_used
                    ? identify_record(o->tile.pass, out, record)
                    : identify_survivor(
                          o, (uint32_t)((record - out->records_used) / o->draw->record_floats));
    return (uint64_t)id.draw << 32 | id.triangle;
}

/* Of the lanes where two depths are equal, those where `record` was submitted before, or after,
 * what is stored. Tiles draw the nearest clusters first, so the order of arrival cannot decide. */
__attribute__((noinline, cold)) static uint32_t break_ties(const open_cluster *o,
                                                           const tile_samples *out, uint32_t lanes,
                                                           int32_t record, const int32_t *stored,
                                                           bool later_wins) {
    uint64_t order = submission_order(o, out, record);
    uint32_t winners = 0;
    for (; lanes; lanes &= lanes - 1) {
        uint32_t lane = lowest_bit(lanes);
        if (stored[lane] == NO_RECORD) continue;
        uint64_t other = submission_order(o, out, stored[lane]);
        if (later_wins ? order > other : order < other) winners |= 1U << lane;
    }
    return winners;
}

INLINE vmask in_front(const open_cluster *o, const tile_samples *out, vmask lanes, vf depth,
                      int32_t record, vf stored_depth, const int32_t *stored_records,
                      bool later_wins) {
    vmask nearer = mask_and(lanes, vf_less(stored_depth, depth));
    vmask tied = mask_without(mask_and(lanes, vf_equal(stored_depth, depth)),
                              vi_equal(vi_load(stored_records), vi_splat(record)));
    if (__builtin_expect(!mask_any(tied), 1)) return nearer;
    return mask_or(nearer, mask_from_bits(break_ties(o, out, mask_bits(tied), record,
                                                     stored_records, later_wins)));
}

/* Returns the lanes that it won. */
INLINE vmask write_opaque(const open_cluster *o, tile_samples *out, size_t pixel, int sample,
                          vmask lanes, vf depth, int32_t record) {
    float *depths = layer_depths(out->opaque, sample) + pixel;
    int32_t *records = layer_records(out->opaque, sample) + pixel;
    vf stored = vf_load(depths);
    vmask won = in_front(o, out, lanes, depth, record, stored, records, false);
    vf_store(depths, vf_select(won, depth, stored));
    vi_store(records, vi_select(won, vi_splat(record), vi_load(records)));
    return won;
}

/* The same without a branch, for a depth that is minus infinity outside the triangle. It only adds
 * to `tied` the lanes where depths are equal, and the caller must draw those again. */
INLINE vmask write_unless_tied(tile_samples *out, size_t pixel, int sample, vf depth, vi record,
                               vmask *tied) {
    float *depths = layer_depths(out->opaque, sample) + pixel;
    int32_t *records = layer_records(out->opaque, sample) + pixel;
    vf stored = vf_load(depths);
    vmask won = vf_less(stored, depth);
    *tied = mask_or(*tied, vf_equal(stored, depth));
    vf_store(depths, vf_max(depth, stored));
    vi_store(records, vi_select(won, record, vi_load(records)));
    return won;
}

INLINE void write_depth(tile_samples *out, size_t pixel, int sample, vmask lanes, vf depth) {
    float *depths = layer_depths(out->opaque, sample) + pixel;
    vf_store(depths, vf_max(vf_select(lanes, depth, vf_splat(EMPTY_DEPTH)), vf_load(depths)));
}

static bool add_layer(const pass *p, tile_samples *out, int samples) {
    int most = p->rules.keeps_every_surface ? MOST_BUNDLE_LAYERS : MOST_LAYERS;
    if (out->layer_count == most) {
        out->overflowed = !p->rules.keeps_every_surface;
        return false;
    }
    size_t bytes = 2 * (size_t)samples * PLANE_FLOATS * sizeof(float),
           used = (size_t)out->layer_count * bytes;
    /* Pages that are never touched take no memory, but an outgrown buffer's would. */
    if (used + bytes <= out->layers.capacity_bytes ||
        adj_buffer_grow(&out->layers, (size_t)most * bytes, used))
        out->layer_count++;
    else
        out->out_of_memory = true;
    return !out->out_of_memory;
}

/* The lanes that are not behind what a layer holds. An empty place counts. */
INLINE vmask not_behind(const float *layer, size_t pixel, int sample, vmask lanes, vf depth) {
    return mask_and(lanes, vf_at_most(vf_load(layer_depths(layer, sample) + pixel), depth));
}

/* Gives a vector of pixels one more layer, which holds the samples in `lanes` and is otherwise
 * empty. */
INLINE void append_layer(const pass *p, tile_samples *out, size_t pixel, int samples,
                         const vmask *lanes, const vf *depths, const vi *records) {
    int32_t index = out->layer_counts[pixel / LANES];
    if (__builtin_expect(index == out->layer_count, 0) && !add_layer(p, out, samples)) return;
    float *layer = translucent_layer(out, index, samples) + pixel;
    out->layer_counts[pixel / LANES] = index + 1;
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        vf_store(layer_depths(layer, sample),
                 vf_select(lanes[sample], depths[sample], vf_splat(EMPTY_DEPTH)));
        vi_store(layer_records(layer, sample),
                 vi_select(lanes[sample], records[sample], vi_splat(NO_RECORD)));
    }
}

/* An insertion sort in every lane at once. Once a lane has found its place, it carries what was
 * there on to the next layer. What falls off the end is left in `lanes`, `depth` and `carried`.
 * Clusters come nearest first, so the search for a place starts at the back. */
INLINE void insert_sample(const open_cluster *o, tile_samples *out, size_t pixel, int sample,
                          int samples, int32_t record, vmask *lanes, vf *depth, vi *carried) {
    int32_t count = out->layer_counts[pixel / LANES], index = count;
    while (index > 0 && mask_any(not_behind(translucent_layer(out, index - 1, samples), pixel,
                                            sample, *lanes, *depth)))
        index--;
    for (vmask placed = mask_from_bits(0); index < count && mask_any(*lanes); index++) {
        float *layer = translucent_layer(out, index, samples);
        float *depths = layer_depths(layer, sample) + pixel;
        int32_t *records = layer_records(layer, sample) + pixel;
        vf stored_depth = vf_load(depths);
        vi stored = vi_load(records);
        vmask searching = mask_without(*lanes, placed);
        placed = mask_or(mask_and(*lanes, placed),
                         in_front(o, out, searching, *depth, record, stored_depth, records, true));
        vf_store(depths, vf_select(placed, *depth, stored_depth));
        vi_store(records, vi_select(placed, *carried, stored));
        *depth = vf_select(placed, stored_depth, *depth);
        *carried = vi_select(placed, stored, *carried);
        *lanes = mask_without(*lanes, vi_negative(stored));
    }
}

/* Returns the lanes that are not hidden by the opaque layer. */
INLINE vmask write_translucent(const open_cluster *o, tile_samples *out, size_t pixel, int samples,
                               vmask *lanes, vf *depths, int32_t record) {
    vmask seen = mask_from_bits(0), left_over = mask_from_bits(0);
    vi carried[MAX_SAMPLES] = {vi_splat(record), vi_splat(record), vi_splat(record),
                               vi_splat(record)};
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        vf opaque = vf_load(layer_depths(out->opaque, sample) + pixel);
        lanes[sample] = mask_and(lanes[sample], vf_less(opaque, depths[sample]));
        seen = mask_or(seen, lanes[sample]);
    }
    if (!mask_any(seen)) return seen;
    if (out->deep.is_collecting) {
        uint16_t bits[MAX_SAMPLES] = {0};
        UNROLL
        for (int sample = 0; sample < samples; sample++)
            bits[sample] = (uint16_t)mask_bits(lanes[sample]);
        collect_samples(o, out, pixel, bits, record);
        return seen;
    }
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        insert_sample(o, out, pixel, sample, samples, record, &lanes[sample], &depths[sample],
                      &carried[sample]);
        left_over = mask_or(left_over, lanes[sample]);
    }
    if (mask_any(left_over))
        append_layer(o->tile.pass, out, pixel, samples, lanes, depths, carried);
    return seen;
}

/* Clusters come nearest first, so a whole vector of translucent samples is usually in front of the
 * opaque layer and behind all the others. If so this appends it, for one sample a pixel. */
INLINE bool append_whole(tile_samples *out, size_t pixel, vf depth, vi record) {
    int32_t count = out->layer_counts[pixel / LANES];
    if (count == out->layer_count) return false;
    float *layer = translucent_layer(out, count, 1) + pixel;
    vmask fits = vf_less(vf_load(layer_depths(out->opaque, 0) + pixel), depth);
    if (count) fits = mask_and(fits, vf_less(depth, vf_load(layer - 2 * PLANE_FLOATS)));
    if (!mask_all(fits)) return false;
    vf_store(layer_depths(layer, 0), depth);
    vi_store(layer_records(layer, 0), record);
    out->layer_counts[pixel / LANES] = count + 1;
    return true;
}

/* Otherwise. Returns whether any of it is seen. */
__attribute__((noinline)) static bool insert_whole(const open_cluster *o, tile_samples *out,
                                                   size_t pixel, vf depth, int32_t record) {
    vmask lanes = mask_from_bits(ALL_LANES);
    return mask_any(write_translucent(o, out, pixel, 1, &lanes, &depth, record));
}

typedef enum output { OUTPUT_OPAQUE, OUTPUT_DEPTH, OUTPUT_TRANSLUCENT, OUTPUT_PENDING } output;

INLINE output output_of(const open_cluster *o) {
    return o->draw->translucent          ? OUTPUT_TRANSLUCENT
           : o->tile.pass->needs_records ? OUTPUT_OPAQUE
                                         : OUTPUT_DEPTH;
}

/* Returns the lanes that won any sample. */
INLINE vmask write_samples(const open_cluster *o, tile_samples *out, size_t pixel, vmask *lanes,
                           vf *depths, int32_t record, int samples, output to) {
    if (to == OUTPUT_TRANSLUCENT)
        return write_translucent(o, out, pixel, samples, lanes, depths, record);
    vmask won = mask_from_bits(0);
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        if (to == OUTPUT_DEPTH)
            write_depth(out, pixel, sample, lanes[sample], depths[sample]);
        else
            won = mask_or(
                won, write_opaque(o, out, pixel, sample, lanes[sample], depths[sample], record));
    }
    return won;
}

#endif
