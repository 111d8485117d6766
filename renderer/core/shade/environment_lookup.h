/* Looks up the environment and its albedo table for a batch. environment.h has the layout. */
#ifndef ADJ_SHADE_ENVIRONMENT_LOOKUP_H
#define ADJ_SHADE_ENVIRONMENT_LOOKUP_H

#include "core/objects/environment.h"
#include "filter.h"

/* (u, v) runs from 0 to 1 between the first and last texel, and stops just short of the last. */
INLINE void place_grid_taps(vi start, vi size, vf u, vf v, vi weight, taps *out, size_t i) {
    vf span = vf_from_int((size - 1) * TEXEL_ONE - 16);
    place_taps(start, size, vi_truncate(u * span), vi_truncate(v * span), weight, out, i);
}

#define GRID_SCALE (1.0f / WEIGHT_ONE / WIDE_ONE)

/* From `direction`, of any length, and `roughness` to `radiance`. If the roughness is known to be
 * zero, `blurred` is false and one level is enough. */
INLINE void look_up_radiance(batch *b, const adj_environment *e, bool blurred) {
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 d = v3_load(b->direction, i), size = v3_abs(d);
        vf scale = 0.5f / (size.x + size.y + size.z);
        vf fold = vf_max(-d.y, vf_splat(0)); /* the lower half unfolds to the corners */
        vf u = vf_saturate(0.5f + vf_with_sign(size.x + fold, d.x) * scale);
        vf v = vf_saturate(0.5f + vf_with_sign(size.z + fold, d.z) * scale);
        if (!blurred) {
            place_grid_taps(vi_splat(0), vi_splat(e->size[0]), u, v, vi_splat(WEIGHT_ONE),
                            &b->taps[0], i);
            continue;
        }
        vi steps =
            vi_truncate(vf_load(b->roughness + i) * ((ROUGHNESS_LEVELS - 1) * WEIGHT_ONE - 1));
        vi level = steps >> WEIGHT_BITS, rougher = steps & (WEIGHT_ONE - 1);
        UNROLL
        for (int k = 0; k < 2; k++)
            place_grid_taps(vi_lookup8(e->start + k, level), vi_lookup8(e->size + k, level), u, v,
                            k ? rougher : WEIGHT_ONE - rougher, &b->taps[k], i);
    }
    const wide_texel *texels = e->texels;
    vf peak = vf_splat(e->peak * GRID_SCALE * GRID_SCALE);
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        vi sums[4];
        filter_wide(texels, b->taps, blurred, i, sums);
        v3 root = {vf_from_int(sums[0]), vf_from_int(sums[1]), vf_from_int(sums[2])};
        v3_store(b->radiance, i, v3_mul(v3_scale(root, peak), root));
    }
}

static void sample_radiance(batch *b, const adj_environment *e) { look_up_radiance(b, e, true); }

/* From `nv` and `roughness` to `albedo`. */
static void sample_albedo(batch *b, const albedo_cell *cells) {
    taps *t = &b->taps[0];
    for (size_t i = 0, count = b->count; i < count; i += LANES)
        place_grid_taps(vi_splat(0), vi_splat(ALBEDO_SIZE), vf_load(b->nv + i),
                        vf_load(b->roughness + i), vi_splat(WEIGHT_ONE), t, i);
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        vf loaded[4], columns[4];
        load_fours(cells, sizeof *cells, t->above + i, loaded);
        transpose_fours(loaded, columns);
        UNROLL
        for (int k = 0; k < 2; k++) {
            vi sum = halves_dot((vi)columns[2 * k], vi_load(t->weights[0] + i)) +
                     halves_dot((vi)columns[2 * k + 1], vi_load(t->weights[1] + i));
            vf_store(b->albedo[k] + i, vf_from_int(sum) * GRID_SCALE);
        }
    }
}

/* From `normal` to `irradiance`: what a white matt surface would show. */
static void sample_irradiance(batch *b, const adj_environment *e) {
    v3 terms[9];
    UNROLL
    for (int k = 0; k < 9; k++) terms[k] = v3_splat(e->irradiance[k]);
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 n = v3_load(b->normal, i), sum = terms[0];
        vf basis[8] = {n.x,
                       n.y,
                       n.z,
                       n.x * n.y,
                       n.y * n.z,
                       n.z * n.x,
                       n.x * n.x - n.z * n.z,
                       3 * n.y * n.y - 1};
        UNROLL
        for (int k = 0; k < 8; k++) sum = v3_add(sum, v3_scale(terms[k + 1], basis[k]));
        vf zero = vf_splat(0);
        v3_store(b->irradiance, i,
                 (v3){vf_max(sum.x, zero), vf_max(sum.y, zero), vf_max(sum.z, zero)});
    }
}

#endif
