/* Looks up a render texture, bilinearly on one level or between two. Beyond its region it is
 * clamped. */
#ifndef ADJ_SHADE_RENDER_TEXTURE_LOOKUP_H
#define ADJ_SHADE_RENDER_TEXTURE_LOOKUP_H

#include "core/state/pass_outputs.h"
#include "core/state/vectors.h"

typedef struct rgba {
    v3 colour;
    vf alpha;
} rgba;

typedef struct projected {
    vf x, y, w;
} projected;

INLINE projected project(const projector rows, v3 position) {
    vf w = row_times_point(rows[3], position), scale = 1 / vf_max(w, vf_splat(1e-30f));
    return (projected){row_times_point(rows[0], position) * scale,
                       row_times_point(rows[1], position) * scale, w};
}

/* Each sum holds one fragment's four channels side by side. */
INLINE void add_bilinear_tap(const float *texels, vi start, vi width, vi height, vf x, vf y,
                             vf weight, vf sums[4]) {
    x = vf_min(vf_max(x, vf_splat(0)), vf_from_int(width) - 1.01f);
    y = vf_min(vf_max(y, vf_splat(0)), vf_from_int(height) - 1.01f);
    vi left = vi_truncate(x), top = vi_truncate(y), corner = start + halves_dot(top, width) + left;
    vf across = x - vf_from_int(left), down = (y - vf_from_int(top)) * weight;
    int32_t places[2][LANES];
    store_indices(places[0], corner);
    store_indices(places[1], corner + width);
    UNROLL
    for (int tap = 0; tap < 4; tap++) {
        vf loaded[4], share = (tap & 1 ? across : 1 - across) * (tap & 2 ? down : weight - down);
        load_fours(texels + 4 * (tap & 1), 4 * sizeof(float), places[tap / 2], loaded);
        UNROLL
        for (int k = 0; k < 4; k++) sums[k] += loaded[k] * (vf)vi_spread((vi)share, k);
    }
}

INLINE void add_level(const render_texture *map, vi level, vf x, vf y, vf weight, vf sums[4]) {
    vf shrink = (vf)vi_shift_up(127 - level, 23);
    add_bilinear_tap(map->texels, vi_lookup16(map->start, level), vi_lookup16(map->width, level),
                     vi_lookup16(map->height, level), (x + 0.5f) * shrink - 0.5f,
                     (y + 0.5f) * shrink - 0.5f, weight, sums);
}

INLINE rgba to_rgba(const vf sums[4]) {
    vf channels[4];
    transpose_fours(sums, channels);
    return (rgba){{channels[0], channels[1], channels[2]}, channels[3]};
}

INLINE rgba sample_sharp(const render_texture *map, projected at) {
    vf sums[4] = {{0}};
    add_bilinear_tap(map->texels, vi_splat(0), vi_splat(map->width[0]), vi_splat(map->height[0]),
                     at.x, at.y, vf_splat(1), sums);
    return to_rgba(sums);
}

/* `blur` is a standard deviation in texels. Each level's own is about half of its texel. */
static rgba sample_blurred(const render_texture *map, projected at, vf blur) {
    vf level = vf_clamp(0.5f * vf_log2(vf_min(1 + 4 * blur * blur, vf_splat(1e9f))), 0,
                        (float)(map->levels - 1));
    vf sums[4] = {{0}}, coarser = level - vf_floor(level);
    add_level(map, vi_truncate(level), at.x, at.y, 1 - coarser, sums);
    if (mask_any(vf_less(vf_splat(0), coarser)))
        add_level(map, vi_min(vi_truncate(level) + 1, vi_splat(map->levels - 1)), at.x, at.y,
                  coarser, sums);
    return to_rgba(sums);
}

/* (x, y) is in texels from the first one's centre. */
INLINE vf sample_floats(const float *texels, int32_t width, int32_t height, int32_t stride, vf x,
                        vf y) {
    x = vf_clamp(x, 0, (float)width - 1.01f);
    y = vf_clamp(y, 0, (float)height - 1.01f);
    int32_t corners[LANES];
    vi above[2], below[2];
    store_indices(corners, halves_dot(vi_truncate(y), vi_splat(stride)) + vi_truncate(x));
    vi_load_pairs((const int32_t *)(const void *)texels, corners, above);
    vi_load_pairs((const int32_t *)(const void *)texels + stride, corners, below);
    vf across = x - vf_floor(x);
    return vf_mix(vf_mix((vf)above[0], (vf)above[1], across),
                  vf_mix((vf)below[0], (vf)below[1], across), y - vf_floor(y));
}

/* The share of the key light that glass lets through to each position. Those that it does not reach
 * anyway are skipped. The map holds what glass takes away, and its view is parallel. */
static void sample_tint(const render_texture *map, const stream positions[3],
                        const stream unshadowed, size_t count, stream out[3]) {
    vf width = vf_splat((float)map->width[0] - 1), height = vf_splat((float)map->height[0] - 1);
    vf one = vf_splat(1);
    FOR_EACH_VECTOR (i, count) {
        v3 position = v3_load(positions, i), tint = v3_grey(one);
        vf x = row_times_point(map->to_map[0], position),
           y = row_times_point(map->to_map[1], position);
        vmask inside = mask_and(vf_at_most(one, vf_min(x, y)),
                                mask_and(vf_less(x, width), vf_less(y, height)));
        vmask wanted = mask_and(inside, vf_less(vf_splat(0), vf_load(unshadowed + i)));
        if (mask_any(wanted)) {
            vf sums[4] = {{0}};
            add_level(map, vi_splat(1), x, y, vf_if(wanted, one), sums);
            tint = v3_sub(tint, to_rgba(sums).colour);
        }
        v3_store(out, i, tint);
    }
}

#endif
