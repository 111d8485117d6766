/* Sample. In: a map, and a batch's texture coordinates and their slopes. Out: filtered texels.
 *
 * The rules are OpenGL's. Filtering is in 16-bit fixed point, with weights that sum to exactly one.
 * Addresses for the whole batch are worked out first, so that the loads can all be under way
 * together. */
#ifndef ADJ_KERNELS_SAMPLE_H
#define ADJ_KERNELS_SAMPLE_H

#include "../texture.h"
#include "maths.h"

enum { RED = 1, GREEN = 2, BLUE = 4, ALPHA = 8, RGB = RED | GREEN | BLUE };
enum { WEIGHT_ONE = 1 << 14, TEXEL_ONE = 1 << 16, SRGB_WHITE = 31590, LINEAR_WHITE = 255 << 7 };

/* From sRGB in the top byte of each half to linear light. The line and cubic were fitted to the
 * curve: every code comes out within a third of a step of its true value. */
INLINE vi decode_srgb(vi x) {
    vi t = halves_excess(x, halves_splat(3281));
    vi curve = halves_add(halves_splat(22868), halves_multiply_high(t, halves_splat(10137)));
    return halves_add(halves_multiply_high(x, halves_splat(2553)),
                      halves_multiply_high(halves_multiply_high(t, t), curve));
}

/* Into 0..1, whatever comes in. */
INLINE vf wrap(vf u, adj_wrap mode) {
    if (mode == ADJ_WRAP_REPEAT) u -= vf_floor(u);
    if (mode == ADJ_WRAP_MIRROR) u = vf_abs(u - 2 * vf_floor(u * 0.5f + 0.5f));
    return vf_saturate(u);
}

/* A position in 16.16 texels, counted from the centre of the border texel. */
INLINE vi texel_position(vf u, vi size, bool any_nearest, vmask nearest) {
    vi position = vi_truncate(u * vf_from_int(size) * TEXEL_ONE) + TEXEL_ONE / 2;
    if (!any_nearest) return position;
    return vi_select(nearest, vi_min((position + TEXEL_ONE / 2) & -TEXEL_ONE, size * TEXEL_ONE),
                     position);
}

/* Shares a row's weight between its left and right texel, a half each. */
INLINE vi share_across(vi weight, vi x) {
    vi right = halves_multiply_high(weight, x);
    return (weight - right) | vi_shift_up(right, 16);
}

INLINE void place_taps(const adj_texture *t, vi level, vi weight, vf u, vf v, bool any_nearest,
                       vmask nearest, taps *out, uint32_t i) {
    vi width = vi_lookup16(t->width, level), stride = width + 2;
    vi x = texel_position(u, width, any_nearest, nearest);
    vi y = texel_position(v, vi_lookup16(t->height, level), any_nearest, nearest);
    vi above = vi_lookup16(t->start, level) + halves_dot(y >> 16, stride) + (x >> 16);
    vi lower = halves_multiply_high(weight, y);
    vi_store(out->above + i, above);
    vi_store(out->below + i, above + stride);
    vi_store(out->weights[0] + i, share_across(weight - lower, x));
    vi_store(out->weights[1] + i, share_across(lower, x));
}

/* Returns a bit for each vector that needs a second mip level. */
INLINE uint32_t place_all_taps(batch *b, const adj_map *map, bool transformed, bool any_nearest) {
    const adj_texture *t = map->texture;
    const float(*m)[3] = map->transform;
    stream *uv = b->varyings + VARYING_UV + 2 * (map->uv_set & 1),
           *slopes = b->uv_slopes[map->uv_set & 1];
    float width = (float)t->width[0], height = (float)t->height[0];
    uint32_t two_levels = 0;
    for (uint32_t i = 0, count = b->count; i < count; i += LANES) {
        vf u[3], v[3]; /* the value, and its slopes across and down */
        UNROLL
        for (int k = 0; k < 3; k++) {
            vf s = vf_load(k ? slopes[2 * k - 2] + i : uv[0] + i),
               r = vf_load(k ? slopes[2 * k - 1] + i : uv[1] + i);
            u[k] = transformed ? m[0][0] * s + m[0][1] * r + (k ? 0 : m[0][2]) : s;
            v[k] = transformed ? m[1][0] * s + m[1][1] * r + (k ? 0 : m[1][2]) : r;
        }
        vf across = (u[1] * width) * (u[1] * width) + (v[1] * height) * (v[1] * height);
        vf down = (u[2] * width) * (u[2] * width) + (v[2] * height) * (v[2] * height);
        vf footprint = vf_clamp(vf_max(across, down), 1, 0x1p40f);
        vf lod = vf_min(0.5f * vf_log2(footprint), vf_splat((float)t->last_level));
        vi steps = vi_truncate(lod * WEIGHT_ONE);
        if (t->mipmap == ADJ_MIPMAP_NEAREST) steps = (steps + WEIGHT_ONE / 2 - 1) & -WEIGHT_ONE;
        vi level = steps >> 14, coarser = steps & (WEIGHT_ONE - 1);
        vf_store(b->mip_level + i, lod);

        vmask minified = vf_less(vf_splat(1), footprint);
        vmask nearest = mask_or(
            mask_and(minified, mask_from_bits(t->minify == ADJ_FILTER_NEAREST ? ALL_LANES : 0)),
            mask_without(mask_from_bits(t->magnify == ADJ_FILTER_NEAREST ? ALL_LANES : 0),
                         minified));
        vf s = wrap(u[0], t->wrap_u), r = wrap(v[0], t->wrap_v);
        place_taps(t, level, WEIGHT_ONE - coarser, s, r, any_nearest, nearest, &b->taps[0], i);
        if (!mask_any(vi_less(vi_splat(0), coarser))) continue;
        two_levels |= 1U << i / LANES;
        place_taps(t, vi_min(level + 1, vi_splat(t->last_level)), coarser, s, r, any_nearest,
                   nearest, &b->taps[1], i);
    }
    return two_levels;
}

INLINE void add_texel_row(const int32_t *texels, const int32_t *places, vi weight, int channels,
                          bool srgb, vi sums[4]) {
    vi pair[2];
    vi_load_pairs(texels, places, pair);
    vi halves[2] = {halves_join(pair[0], pair[1]),
                    vi_shift_down(pair[0], 16) | (pair[1] & ~0xffff)};
    UNROLL
    for (int c = 0; c < 4; c++) {
        if (!(channels >> c & 1)) continue;
        vi top_byte =
            c % 2 ? halves[c / 2] & halves_splat(0xff00) : halves_shift_up(halves[c / 2], 8);
        sums[c] += halves_dot(
            srgb && c < 3 ? decode_srgb(top_byte) : halves_shift_down(top_byte, 1), weight);
    }
}

INLINE void filter_texels(batch *b, const int32_t *texels, uint32_t two_levels, int channels,
                          bool srgb, stream *out) {
    for (uint32_t i = 0, count = b->count; i < count; i += LANES) {
        vi sums[4] = {{0}};
        for (uint32_t level = 0; level <= (two_levels >> i / LANES & 1); level++) {
            const taps *t = &b->taps[level];
            add_texel_row(texels, t->above + i, vi_load(t->weights[0] + i), channels, srgb, sums);
            add_texel_row(texels, t->below + i, vi_load(t->weights[1] + i), channels, srgb, sums);
        }
        UNROLL
        for (int c = 0; c < 4; c++) {
            float scale = 1.0f / WEIGHT_ONE / (srgb && c < 3 ? SRGB_WHITE : LINEAR_WHITE);
            if (channels >> c & 1) vf_store(out[c] + i, vf_from_int(sums[c]) * scale);
        }
    }
}

/* Writes only the wanted channels of `out`. */
static void sample_map(batch *b, const adj_map *map, int channels, stream out[4]) {
    const adj_texture *t = map->texture;
    bool transformed = !all_zero(map->transform[0], 3) || !all_zero(map->transform[1], 3);
    bool any_nearest = t->magnify == ADJ_FILTER_NEAREST || t->minify == ADJ_FILTER_NEAREST;
    uint32_t two_levels = transformed || any_nearest
                              ? place_all_taps(b, map, transformed, any_nearest)
                              : place_all_taps(b, map, false, false);
    if (!t->linear && channels == RGB)
        filter_texels(b, t->texels, two_levels, RGB, true, out);
    else if (!t->linear)
        filter_texels(b, t->texels, two_levels, channels, true, out);
    else
        filter_texels(b, t->texels, two_levels, channels, false, out);
}

#endif
