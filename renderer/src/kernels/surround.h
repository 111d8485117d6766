/* Looks up the environment and its albedo table for a batch. environment.h has the layout. */
#ifndef ADJ_KERNELS_SURROUND_H
#define ADJ_KERNELS_SURROUND_H

#include "../environment.h"
#include "filter.h"

/* (u, v) runs from 0 to 1 between the first and last texel, and stops just short of the last. */
INLINE void place_grid_taps(vi start, vi size, vf u, vf v, vi weight, taps *out, size_t i) {
    vf span = vf_from_int((size - 1) * TEXEL_ONE - 16);
    place_taps(start, size, vi_truncate(u * span), vi_truncate(v * span), weight, out, i);
}

INLINE v3 filter_grid(const wide_texel *texels, const taps levels[2], bool both, size_t i) {
    vi sums[4];
    filter_wide(texels, levels, both, i, sums);
    return v3_scale((v3){vf_from_int(sums[0]), vf_from_int(sums[1]), vf_from_int(sums[2])},
                    vf_splat(1.0f / WEIGHT_ONE / WIDE_ONE));
}

/* From `direction`, of any length, and `roughness` to `radiance`. */
static void sample_radiance(batch *b, const adj_environment *e) {
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 d = v3_load(b->direction, i), size = v3_abs(d);
        vf scale = 0.5f / (size.x + size.y + size.z);
        vmask below = vf_less(d.y, vf_splat(0));
        vf u = vf_saturate(0.5f +
                           vf_with_sign(vf_select(below, size.x + size.y, size.x), d.x) * scale);
        vf v = vf_saturate(0.5f +
                           vf_with_sign(vf_select(below, size.z + size.y, size.z), d.z) * scale);
        vi steps =
            vi_truncate(vf_load(b->roughness + i) * ((ROUGHNESS_LEVELS - 1) * WEIGHT_ONE - 1));
        vi level = steps >> WEIGHT_BITS, rougher = steps & (WEIGHT_ONE - 1);
        UNROLL
        for (int k = 0; k < 2; k++)
            place_grid_taps(vi_lookup8(e->start + k, level), vi_lookup8(e->size + k, level), u, v,
                            k ? rougher : WEIGHT_ONE - rougher, &b->taps[k], i);
    }
    const wide_texel *texels = e->texels;
    vf peak = vf_splat(e->peak);
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 root = filter_grid(texels, b->taps, true, i);
        v3_store(b->radiance, i, v3_mul(v3_scale(root, peak), root));
    }
}

/* From `nv` and `roughness` to `albedo`. */
static void sample_albedo(batch *b, const adj_environment *e) {
    for (size_t i = 0, count = b->count; i < count; i += LANES)
        place_grid_taps(vi_splat(0), vi_splat(ALBEDO_SIZE), vf_load(b->nv + i),
                        vf_load(b->roughness + i), vi_splat(WEIGHT_ONE), &b->taps[0], i);
    for (size_t i = 0, count = b->count; i < count; i += LANES)
        v3_store(b->albedo, i, filter_grid(e->albedo, b->taps, false, i));
}

/* What a white matt surface with normal n would show. */
INLINE v3 irradiance(const adj_environment *e, v3 n) {
    vf basis[8] = {
        n.x, n.y, n.z, n.x * n.y, n.y * n.z, n.z * n.x, n.x * n.x - n.z * n.z, 3 * n.y * n.y - 1};
    v3 sum = v3_splat(e->irradiance[0]);
    UNROLL
    for (int k = 0; k < 8; k++)
        sum = v3_add(sum, v3_scale(v3_splat(e->irradiance[k + 1]), basis[k]));
    return (v3){vf_max(sum.x, vf_splat(0)), vf_max(sum.y, vf_splat(0)), vf_max(sum.z, vf_splat(0))};
}

#endif
