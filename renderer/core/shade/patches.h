/* Patches, a shortcut. In: a tile's visibility buffer, with four samples a pixel. Out: the same, with the samples
 * of a pixel that lie on one smooth surface all naming one triangle, so that they are shaded once (Fatahalian and
 * others, "Reducing Shading on GPUs using Quad-Fragment Merging", 2010).
 *
 * The first sample is never changed, so the ids are not. */
#ifndef SHADE_PATCHES_H
#define SHADE_PATCHES_H

#include "core/state/hooks.h"
#include "core/state/layout.h"

/* Samples whose depths differ by more than this share are on two folds of their patch. */
#define PATCH_DEPTH_GAP 0.004f

INLINE vi patches_of(const tile_samples *s, vi records) {
    return vi_gather(record_words(s) + RECORD_PATCH, vi_max(records, vi_splat(0)));
}

static void report_lanes(const tile *t, size_t pixel, uint32_t lanes, uint8_t shortcut) {
    for (; lanes; lanes &= lanes - 1)
        report_shortcut(t, pixel_columns(pixel)[lowest_bit(lanes)], pixel_rows(pixel)[lowest_bit(lanes)], shortcut);
}

/* An empty sample's depth is negative, and so is near no other. */
INLINE void join_vector(const tile *t, tile_samples *s, size_t pixel, vi records[MAX_SAMPLES]) {
    vi patches[MAX_SAMPLES];
    vf depths[MAX_SAMPLES];
    UNROLL
    for (int sample = 0; sample < MAX_SAMPLES; sample++) {
        patches[sample] = patches_of(s, records[sample]);
        depths[sample] = vf_load(layer_depths(s->opaque, sample) + pixel);
        vi joined = records[sample];
        UNROLL
        for (int earlier = sample - 1; earlier >= 0; earlier--) {
            vmask near = vf_less(vf_abs(depths[sample] - depths[earlier]), depths[sample] * PATCH_DEPTH_GAP);
            joined = vi_select(mask_and(near, vi_equal(patches[sample], patches[earlier])), records[earlier], joined);
        }
        if (t->pass->debug.shortcuts) report_lanes(t, pixel, ALL_LANES & ~mask_bits(vi_equal(joined, records[sample])), ADJ_SHORTCUT_PATCH);
        records[sample] = joined;
        if (sample) vi_store(layer_records(s->opaque, sample) + pixel, joined);
    }
}

static void join_patches(const tile *t, tile_samples *s) {
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        vi records[MAX_SAMPLES], differences = vi_splat(0);
        UNROLL
        for (int sample = 0; sample < MAX_SAMPLES; sample++) {
            records[sample] = vi_load(layer_records(s->opaque, sample) + pixel);
            differences |= records[sample] ^ records[0];
        }
        if (!mask_all(vi_equal(differences, vi_splat(0)))) join_vector(t, s, pixel, records);
    }
}

#endif
