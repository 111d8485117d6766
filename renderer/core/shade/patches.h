/* Patches, a shortcut. In: a tile's visibility buffer, with four samples a pixel. Out: the same,
 * with the samples of a pixel that lie on one smooth surface all naming one triangle, so that they
 * are shaded once (Fatahalian and others, "Reducing Shading on GPUs using Quad-Fragment Merging",
 * 2010).
 *
 * The first sample is never changed, so the ids are not. */
#ifndef SHADE_PATCHES_H
#define SHADE_PATCHES_H

#include "core/state/layout.h"

/* Samples whose depths differ by more than this share are on two folds of their patch. */
#define PATCH_DEPTH_GAP 0.004f

INLINE vi patches_of(const tile_samples *s, vi records) {
    return vi_gather(record_words(s) + RECORD_PATCH, vi_max(records, vi_splat(0)));
}

/* An empty sample's depth is negative, and so is near no other. */
INLINE void join_vector(tile_samples *s, size_t pixel, vi records[MAX_SAMPLES]) {
    vi patches[MAX_SAMPLES];
    vf depths[MAX_SAMPLES];
    UNROLL
    for (int sample = 0; sample < MAX_SAMPLES; sample++) {
        patches[sample] = patches_of(s, records[sample]);
        depths[sample] = vf_load(layer_depths(s->opaque, sample) + pixel);
        vi joined = records[sample];
        UNROLL
        for (int earlier = sample - 1; earlier >= 0; earlier--) {
            vmask near =
                vf_less(vf_abs(depths[sample] - depths[earlier]), depths[sample] * PATCH_DEPTH_GAP);
            joined = vi_select(mask_and(near, vi_equal(patches[sample], patches[earlier])),
                               records[earlier], joined);
        }
        records[sample] = joined;
        if (sample) vi_store(layer_records(s->opaque, sample) + pixel, joined);
    }
}

INLINE bool is_unbroken(const vi records[MAX_SAMPLES]) {
    return mask_all(
        vi_equal((records[1] ^ records[0]) | (records[2] ^ records[0]) | (records[3] ^ records[0]),
                 vi_splat(0)));
}

/* Returns whether each of its pixels then shows one triangle. */
INLINE bool join_quad(tile_samples *s, size_t first) {
    bool unbroken = true;
    UNROLL
    for (size_t pixel = 0; pixel < QUAD_PIXELS; pixel += LANES) {
        vi records[MAX_SAMPLES];
        UNROLL
        for (int sample = 0; sample < MAX_SAMPLES; sample++)
            records[sample] = vi_load(layer_records(s->opaque, sample) + first + pixel);
        if (is_unbroken(records)) continue;
        join_vector(s, first + pixel, records);
        unbroken &= is_unbroken(records);
    }
    return unbroken;
}

/* Of a quad whose pixels are unbroken: their group if they share one, EMPTY_QUAD, or NO_GROUP. */
INLINE int32_t find_quad_group(const tile_samples *s, size_t first) {
    const int32_t *records = layer_records(s->opaque, 0) + first;
    vi differences = vi_splat(0), any = vi_splat(0);
    UNROLL
    for (size_t part = 0; part < QUAD_PIXELS; part += LANES) {
        differences |= vi_load(records + part) ^ records[0];
        any |= vi_load(records + part);
    }
    if (mask_all(vi_equal(differences, vi_splat(0))))
        return records[0] == NO_RECORD ? EMPTY_QUAD : record_words(s)[records[0] + RECORD_GROUP];
    if (mask_any(vi_negative(any))) return NO_GROUP;
    int32_t group = record_words(s)[records[0] + RECORD_GROUP];
    differences = vi_splat(0);
    UNROLL
    for (size_t part = 0; part < QUAD_PIXELS; part += LANES)
        differences |= vi_gather(record_words(s) + RECORD_GROUP, vi_load(records + part)) ^ group;
    return mask_all(vi_equal(differences, vi_splat(0))) ? group : NO_GROUP;
}

/* It also finds the whole quads: those of one draw that no silhouette or crease crosses. */
static void join_patches(tile_samples *s) {
    for (size_t first = 0; first < TILE_PIXELS; first += QUAD_PIXELS)
        s->quad_groups[first / QUAD_PIXELS] =
            join_quad(s, first) ? find_quad_group(s, first) : NO_GROUP;
}

#endif
