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

/* Centroid sampling. A fragment is shaded at the mean of its samples: the pixel's centre if it has
 * them all, and never outside the triangle. */
INLINE void move_to_centroids(const vmask shown[MAX_SAMPLES], vf *x, vf *y) {
    /* The sums of the samples' x and y, and their count, share a word at ten bits each. */
    vi sums = vi_splat(0);
    UNROLL
    for (int sample = 0; sample < MAX_SAMPLES; sample++) {
        int32_t across = sample_offset(MAX_SAMPLES, sample, 0) + SUBPIXELS / 2;
        int32_t down = sample_offset(MAX_SAMPLES, sample, 1) + SUBPIXELS / 2;
        sums = vi_select(shown[sample], sums + (across | down << 10 | 1 << 20), sums);
    }
    vf total = vf_from_int(sums >> 20) * SUBPIXELS;
    *x += vf_from_int(sums & 1023) / total - 0.5f;
    *y += vf_from_int(sums >> 10 & 1023) / total - 0.5f;
}

INLINE void load_partial_run(fragment_list *out, size_t at, const float *layer, run r,
                             int samples) {
    size_t pixel = r.sample_and_pixel % TILE_PIXELS;
    vf x = pixel_x(pixel), y = pixel_y(pixel);
    if (samples > 1) {
        vmask shown[MAX_SAMPLES];
        find_samples(layer, r, samples, shown);
        move_to_centroids(shown, &x, &y);
    }
    vi_store(out->records + at, vi_compress(r.lanes, records_of_run(layer, r)));
    vf_store(out->x + at, vf_compress(r.lanes, x));
    vf_store(out->y + at, vf_compress(r.lanes, y));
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
INLINE run *fill_batch(shading_scratch *scratch, run_list *g, const float *layer, int samples,
                       run *taken) {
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
        if (r.full_pixels)
            load_full_run(out, count, layer, r);
        else
            load_partial_run(out, count, layer, r, samples);
        count += r.full_pixels ? r.full_pixels : count_bits(r.lanes);
        *taken++ = r;
    }
    close_fragment_list(out, count);
    g->first_run = next;
    return taken;
}

#endif
