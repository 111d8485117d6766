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

enum { BY_ROUGHNESS = -1 };

/* For directions of any length, on one level or between the two that `roughness` chooses. */
INLINE void look_up_radiance(batch *b, const adj_environment *e, stream *directions, int only_level,
                             stream *out) {
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 d = v3_load(directions, i), size = v3_abs(d);
        vf scale = 0.5f / (size.x + size.y + size.z);
        vf fold = vf_max(-d.y, vf_splat(0)); /* the lower half unfolds to the corners */
        vf u = vf_saturate(0.5f + vf_with_sign(size.x + fold, d.x) * scale);
        vf v = vf_saturate(0.5f + vf_with_sign(size.z + fold, d.z) * scale);
        if (only_level != BY_ROUGHNESS) {
            place_grid_taps(vi_splat(e->start[only_level]), vi_splat(e->size[only_level]), u, v,
                            vi_splat(WEIGHT_ONE), &b->taps[0], i);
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
        filter_wide(texels, b->taps, only_level == BY_ROUGHNESS, i, sums);
        v3 root = {vf_from_int(sums[0]), vf_from_int(sums[1]), vf_from_int(sums[2])};
        v3_store(out, i, v3_mul(v3_scale(root, peak), root));
    }
}

/* From `direction` and `roughness` to `radiance`. */
static void sample_radiance(batch *b, const adj_environment *e) {
    vf roughest = vf_splat(0);
    for (size_t i = 0; i < b->count; i += LANES)
        roughest = vf_max(vf_load(b->roughness + i), roughest);
    if (!mask_any(vf_less(vf_splat(0), roughest)))
        look_up_radiance(b, e, b->direction, 0, b->radiance);
    else
        look_up_radiance(b, e, b->direction, BY_ROUGHNESS, b->radiance);
}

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

/* From `normal` to `irradiance`: what a white matt surface would show, but for the key light. */
static void sample_irradiance(batch *b, const adj_environment *e) {
    look_up_radiance(b, e, b->normal, IRRADIANCE_LEVEL, b->irradiance);
}

#endif
