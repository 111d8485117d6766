/* Looks up the environment and its albedo table for a batch. environment.h has the layout. */
#ifndef ADJ_KERNELS_SURROUND_H
#define ADJ_KERNELS_SURROUND_H

#include "../environment.h"
#include "maths.h"

/* (u, v) runs from 0 to 1 between the first and last texel. */
INLINE void place_rgbe_taps(vi start, vi size, vf u, vf v, vf weight, taps *out, uint32_t i) {
    vf x = u * vf_from_int(size - 1), y = v * vf_from_int(size - 1);
    vi column = vi_min(vi_truncate(x), size - 2), row = vi_min(vi_truncate(y), size - 2);
    vf across = x - vf_from_int(column), lower = weight * (y - vf_from_int(row)),
       upper = weight - lower;
    vi above = start + halves_dot(row, size) + column;
    vi_store(out->above + i, above);
    vi_store(out->below + i, above + size);
    vi_store(out->weights[0] + i, (vi)(upper - upper * across));
    vi_store(out->weights[1] + i, (vi)(upper * across));
    vi_store(out->weights[2] + i, (vi)(lower - lower * across));
    vi_store(out->weights[3] + i, (vi)(lower * across));
}

INLINE v3 weigh_rgbe(vi texel, vf weight) {
    const int32_t mask = (1 << RGBE_BITS) - 1;
    vf scale =
        (vf)vi_shift_up(vi_shift_down(texel, 3 * RGBE_BITS) + (127 - RGBE_BIAS), 23) * weight;
    return v3_scale((v3){vf_from_int(texel & mask), vf_from_int(texel >> RGBE_BITS & mask),
                         vf_from_int(texel >> 2 * RGBE_BITS & mask)},
                    scale);
}

static void filter_rgbe(batch *b, const int32_t *texels, int levels, stream out[3]) {
    for (uint32_t i = 0, count = b->count; i < count; i += LANES) {
        v3 sum = v3_grey(vf_splat(0));
        for (int level = 0; level < levels; level++) {
            const taps *t = &b->taps[level];
            vi corners[4];
            vi_load_pairs(texels, t->above + i, corners);
            vi_load_pairs(texels, t->below + i, corners + 2);
            UNROLL
            for (int k = 0; k < 4; k++)
                sum = v3_add(sum, weigh_rgbe(corners[k], (vf)vi_load(t->weights[k] + i)));
        }
        v3_store(out, i, sum);
    }
}

/* From `direction`, of any length, and `roughness` to `radiance`. */
static void sample_radiance(batch *b, const adj_environment *e) {
    for (uint32_t i = 0, count = b->count; i < count; i += LANES) {
        v3 d = v3_load(b->direction, i), size = v3_abs(d);
        vf scale = 0.5f / (size.x + size.y + size.z);
        vmask below = vf_less(d.y, vf_splat(0));
        vf u = vf_saturate(0.5f +
                           vf_with_sign(vf_select(below, size.x + size.y, size.x), d.x) * scale);
        vf v = vf_saturate(0.5f +
                           vf_with_sign(vf_select(below, size.z + size.y, size.z), d.z) * scale);
        vf steps = vf_load(b->roughness + i) * (ROUGHNESS_LEVELS - 1);
        vi level = vi_min(vi_truncate(steps), vi_splat(ROUGHNESS_LEVELS - 2));
        vf rougher = steps - vf_from_int(level);
        UNROLL
        for (int k = 0; k < 2; k++) {
            place_rgbe_taps(vi_lookup16(e->start, level + k), vi_lookup16(e->size, level + k), u, v,
                            k ? rougher : 1 - rougher, &b->taps[k], i);
        }
    }
    filter_rgbe(b, e->texels, 2, b->radiance);
}

/* From `nv` and `roughness` to `albedo`. */
static void sample_albedo(batch *b, const adj_environment *e) {
    for (uint32_t i = 0, count = b->count; i < count; i += LANES)
        place_rgbe_taps(vi_splat(0), vi_splat(ALBEDO_SIZE), vf_load(b->nv + i),
                        vf_load(b->roughness + i), vf_splat(1), &b->taps[0], i);
    filter_rgbe(b, e->albedo, 1, b->albedo);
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
