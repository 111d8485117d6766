/* Pack. In: a draw's runs. Out: its fragments, packed so that the shader's lanes are full
 * however small the triangles are. */
#ifndef ADJ_SHADE_PACKING_H
#define ADJ_SHADE_PACKING_H

#include "runs.h"

INLINE vi records_of_run(const float *layer, run r) {
    return vi_load(layer_records(layer, r.sample_and_pixel / TILE_PIXELS) +
                   r.sample_and_pixel % TILE_PIXELS);
}

/* Which samples of each pixel show the run's triangle. */
INLINE void find_samples(const float *layer, run r, int samples, vmask out[MAX_SAMPLES]) {
    size_t pixel = r.sample_and_pixel % TILE_PIXELS;
    vmask lanes = mask_from_bits(r.lanes);
    vi records = records_of_run(layer, r);
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        vmask same = vi_equal(records, vi_load(layer_records(layer, sample) + pixel));
        out[sample] = samples == 1 ? lanes : mask_and(lanes, same);
    }
}

/* With four samples, a fragment's place is its pixel, and above that a bit for each sample that it
 * shows. */
enum { PLACE_SAMPLES_SHIFT = 12, ALL_SAMPLES = (1 << MAX_SAMPLES) - 1 };

INLINE void load_places(shading_scratch *scratch, size_t at, const float *layer, run r) {
    fragment_list *out = &scratch->batch.fragments;
    size_t pixel = r.sample_and_pixel % TILE_PIXELS;
    vi place = lane_indices() + (int32_t)pixel;
    for (size_t end = at + r.full_pixels; at < end; at += LANES, pixel += LANES, place += LANES) {
        vi_store(out->records + at, vi_load(layer_records(layer, 0) + pixel));
        vi_store(scratch->places + at, place | ALL_SAMPLES << PLACE_SAMPLES_SHIFT);
    }
    if (r.full_pixels) return;
    vi records = records_of_run(layer, r);
    UNROLL
    for (int sample = 0; sample < MAX_SAMPLES; sample++)
        place |= vi_if(vi_equal(records, vi_load(layer_records(layer, sample) + pixel)),
                       vi_splat(1 << (PLACE_SAMPLES_SHIFT + sample)));
    vi_store(out->records + at, vi_compress(r.lanes, records));
    vi_store(scratch->places + at, vi_compress(r.lanes, place));
}

/* Centroid sampling. A fragment is shaded at the mean of its samples: the pixel's centre if it has
 * them all, and never outside the triangle. Returns how many it has. */
INLINE vi move_to_centroids(const vmask shown[MAX_SAMPLES], vf *x, vf *y) {
    /* The sums of the samples' x and y, and their count, share a word at ten bits each. */
    vi sums = vi_splat(0);
    UNROLL
    for (int sample = 0; sample < MAX_SAMPLES; sample++) {
        int32_t across = sample_offset(MAX_SAMPLES, sample, 0) + SUBPIXELS / 2;
        int32_t down = sample_offset(MAX_SAMPLES, sample, 1) + SUBPIXELS / 2;
        sums += vi_if(shown[sample], vi_splat(across | down << 10 | 1 << 20));
    }
    vf total = vf_from_int(sums >> 20) * SUBPIXELS;
    *x += vf_from_int(sums & 1023) / total - 0.5f;
    *y += vf_from_int(sums >> 10 & 1023) / total - 0.5f;
    return sums >> 20;
}

/* A run has few lanes, so this is left until the batch is packed. */
static void unpack_places(shading_scratch *scratch, size_t count) {
    fragment_list *out = &scratch->batch.fragments;
    FOR_EACH_VECTOR (i, count) {
        vi place = vi_load(scratch->places + i);
        vmask shown[MAX_SAMPLES];
        UNROLL
        for (int sample = 0; sample < MAX_SAMPLES; sample++)
            shown[sample] = vi_negative(vi_shift_up(place, 31 - PLACE_SAMPLES_SHIFT - sample));
        vf x = vf_from_int(column_of_pixels(place) - TILE_MIDDLE),
           y = vf_from_int(row_of_pixels(place) - TILE_MIDDLE);
        vi_store(scratch->sample_counts + i, move_to_centroids(shown, &x, &y));
        vf_store(out->x + i, x);
        vf_store(out->y + i, y);
    }
}

/* For one sample a pixel. */
INLINE void load_partial_run(fragment_list *out, size_t at, const float *layer, run r) {
    size_t pixel = r.sample_and_pixel;
    vi_store(out->records + at, vi_compress(r.lanes, records_of_run(layer, r)));
    vf_store(out->x + at, vf_compress(r.lanes, pixel_x(pixel)));
    vf_store(out->y + at, vf_compress(r.lanes, pixel_y(pixel)));
}

INLINE void load_full_run(fragment_list *out, size_t at, const float *layer, run r) {
    size_t pixel = r.sample_and_pixel;
    for (size_t end = at + r.full_pixels; at < end; at += LANES, pixel += LANES) {
        vi_store(out->records + at, vi_load(layer_records(layer, 0) + pixel));
        vf_store(out->x + at, pixel_x(pixel));
        vf_store(out->y + at, pixel_y(pixel));
    }
}

/* Moves runs from the group's list to `taken` while they fit in the batch, and returns their end.
 */
INLINE run *fill_batch(shading_scratch *scratch, run_list *g, const float *layer,
                       bool with_centroids, run *taken) {
    fragment_list *out = &scratch->batch.fragments;
    size_t count = 0;
    int32_t next = g->first_run;
    while (next != NO_RUN && count <= BATCH - LANES) {
        run r = scratch->runs[next];
        uint16_t room = (uint16_t)((BATCH - count) / LANES * LANES);
        if (r.full_pixels > room) { /* the rest stays on the list */
            scratch->runs[next].sample_and_pixel += room;
            scratch->runs[next].full_pixels -= room;
            r.full_pixels = room;
        } else {
            next = r.next;
        }
        if (with_centroids)
            load_places(scratch, count, layer, r);
        else if (r.full_pixels)
            load_full_run(out, count, layer, r);
        else
            load_partial_run(out, count, layer, r);
        count += r.full_pixels ? r.full_pixels : count_bits(r.lanes);
        *taken++ = r;
    }
    if (with_centroids) unpack_places(scratch, count);
    close_fragment_list(out, count);
    g->first_run = next;
    return taken;
}

#endif
