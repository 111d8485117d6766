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

/* The octahedral map (Engelhardt and Dachsbacher, "Octahedron Environment Maps", 2008), from 0
 * to 1. The direction may be of any length. */
INLINE void fold_direction(const adj_environment *e, v3 d, vf *u, vf *v) {
    if (__builtin_expect(e->is_turned, 0))
        d = (v3){d.x * e->turn_cosine - d.z * e->turn_sine, d.y,
                 d.z * e->turn_cosine + d.x * e->turn_sine};
    v3 size = v3_abs(d);
    vf scale = 0.5f / (size.x + size.y + size.z);
    vf below = vf_max(-d.y, vf_splat(0)); /* the lower half unfolds to the corners */
    *u = vf_saturate(0.5f + vf_with_sign(size.x + below, d.x) * scale);
    *v = vf_saturate(0.5f + vf_with_sign(size.z + below, d.z) * scale);
}

/* `two_levels` has a bit for each vector that needs the second. */
INLINE void filter_radiance(const adj_environment *e, const taps *levels, uint64_t two_levels,
                            size_t count, stream out[3]) {
    const wide_texel *texels = e->texels;
    vf peak = vf_splat(e->peak * GRID_SCALE * GRID_SCALE);
    FOR_EACH_VECTOR (i, count) {
        vi sums[4];
        filter_wide(texels, levels, two_levels >> i / LANES & 1, i, sums);
        v3 root = {vf_from_int(sums[0]), vf_from_int(sums[1]), vf_from_int(sums[2])};
        v3_store(out, i, v3_mul(v3_scale(root, peak), root));
    }
}

static void sample_environment_level(const adj_environment *e, int level,
                                     const stream directions[3], size_t count, stream out[3]) {
    assert(level >= 0 && level < ROUGHNESS_LEVELS);
    taps placed[1];
    vi start = vi_splat(e->start[level]), size = vi_splat(e->size[level]);
    FOR_EACH_VECTOR (i, count) {
        vf u, v;
        fold_direction(e, v3_load(directions, i), &u, &v);
        place_grid_taps(start, size, u, v, vi_splat(WEIGHT_ONE), placed, i);
    }
    filter_radiance(e, placed, 0, count, out);
}

/* What a surface of that roughness reflects from those directions. */
static void sample_radiance(const adj_environment *e, const stream directions[3],
                            const stream roughness, size_t count, stream out[3]) {
    vf roughest = vf_splat(0);
    FOR_EACH_VECTOR (i, count) roughest = vf_max(vf_load(roughness + i), roughest);
    if (!mask_any(vf_less(vf_splat(0), roughest))) {
        sample_environment_level(e, 0, directions, count, out);
        return;
    }
    taps levels[2];
    uint64_t two_levels = 0;
    FOR_EACH_VECTOR (i, count) {
        vf u, v;
        fold_direction(e, v3_load(directions, i), &u, &v);
        vi steps = vi_round(vf_load(roughness + i) * ((ROUGHNESS_LEVELS - 1) * WEIGHT_ONE));
        vi level = steps >> WEIGHT_BITS, rougher = steps & (WEIGHT_ONE - 1);
        place_grid_taps(vi_lookup8(e->start, level), vi_lookup8(e->size, level), u, v,
                        WEIGHT_ONE - rougher, &levels[0], i);
        if (mask_all(vi_equal(rougher, vi_splat(0)))) continue;
        level = (steps + WEIGHT_ONE - 1) >> WEIGHT_BITS;
        place_grid_taps(vi_lookup8(e->start, level), vi_lookup8(e->size, level), u, v, rougher,
                        &levels[1], i);
        two_levels |= (uint64_t)1 << i / LANES;
    }
    filter_radiance(e, levels, two_levels, count, out);
}

/* What a white matt surface would show, but for the key light. */
INLINE void sample_irradiance(const adj_environment *e, const stream normals[3], size_t count,
                              stream out[3]) {
    sample_environment_level(e, IRRADIANCE_LEVEL, normals, count, out);
}

/* The two functions of one of the environment's albedo tables. */
static void sample_albedo(const albedo_cell *cells, const stream n_dot_v, const stream roughness,
                          size_t count, stream out[2]) {
    taps t;
    FOR_EACH_VECTOR (i, count) {
        place_grid_taps(vi_splat(0), vi_splat(ALBEDO_SIZE), vf_load(n_dot_v + i),
                        vf_load(roughness + i), vi_splat(WEIGHT_ONE), &t, i);
        /* From cells to bytes, for all lanes at once. */
        vi_store(t.above + i, vi_load(t.above + i) * (int32_t)sizeof *cells);
    }
    FOR_EACH_VECTOR (i, count) {
        vf loaded[4], columns[4];
        load_fours(cells, 1, t.above + i, loaded);
        transpose_fours(loaded, columns);
        UNROLL
        for (int k = 0; k < 2; k++) {
            vi sum = halves_dot((vi)columns[2 * k], vi_load(t.weights[0] + i)) +
                     halves_dot((vi)columns[2 * k + 1], vi_load(t.weights[1] + i));
            vf_store(out[k] + i, vf_from_int(sum) * GRID_SCALE);
        }
    }
}

#endif
