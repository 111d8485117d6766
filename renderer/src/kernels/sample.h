/* Sample. In: a map, and a batch's texture coordinates and their slopes. Out: filtered texels, by
 * OpenGL's rules. */
#ifndef ADJ_KERNELS_SAMPLE_H
#define ADJ_KERNELS_SAMPLE_H

#include "filter.h"

/* Into 0..1, whatever comes in. */
INLINE vf wrap(vf u, adj_wrap mode) {
    if (mode == ADJ_WRAP_REPEAT) u -= vf_floor(u);
    if (mode == ADJ_WRAP_MIRROR) u = vf_abs(u - 2 * vf_floor(u * 0.5f + 0.5f));
    return vf_saturate(u);
}

/* log2(sqrt(x)) in steps of a weight, for x from 1 up. A float's bits are nearly its logarithm, and
 * the cubic brings them within 1/1000 of a level. */
INLINE vi level_of_detail(vf footprint) {
    vi steps = ((vi)footprint - 0x3f800000) >> (23 - 16), fraction = steps & 0xffff;
    vi bulge = halves_multiply_high(fraction, fraction ^ 0xffff);
    return (steps +
            halves_multiply_high(bulge, 27720 - halves_multiply_high(fraction, vi_splat(10330)))) >>
           (17 - WEIGHT_BITS);
}

/* A position in 16.16 texels, counted from the centre of the border texel. */
INLINE vi texel_position(vf u, vi size, bool any_nearest, vmask nearest) {
    vi position = vi_truncate(u * vf_from_int(size * TEXEL_ONE)) + TEXEL_ONE / 2;
    if (!any_nearest) return position;
    return vi_select(nearest, vi_min((position + TEXEL_ONE / 2) & -TEXEL_ONE, size * TEXEL_ONE),
                     position);
}

INLINE void place_level(const adj_texture *t, vi level, vi weight, vf u, vf v, bool any_nearest,
                        vmask nearest, taps *out, size_t i) {
    vi width = vi_max(vi_splat(t->width[0]) >> level, vi_splat(1));
    vi height = vi_max(vi_splat(t->height[0]) >> level, vi_splat(1));
    place_taps(vi_lookup16(t->start, level), width + 2,
               texel_position(u, width, any_nearest, nearest),
               texel_position(v, height, any_nearest, nearest), weight, out, i);
}

/* The first level, all of the weight, and no logarithm. */
INLINE void place_magnified(const adj_texture *t, vf u, vf v, bool any_nearest, taps *out,
                            size_t i) {
    vmask nearest = mask_from_bits(t->magnify == ADJ_FILTER_NEAREST ? ALL_LANES : 0);
    place_taps(vi_splat(0), vi_splat(t->width[0] + 2),
               texel_position(u, vi_splat(t->width[0]), any_nearest, nearest),
               texel_position(v, vi_splat(t->height[0]), any_nearest, nearest),
               vi_splat(WEIGHT_ONE), out, i);
}

/* Returns whether any lane needs a second level. */
INLINE bool place_minified(batch *b, const adj_texture *t, vf u, vf v, vf footprint,
                           bool any_nearest, size_t i) {
    vi steps = vi_min(level_of_detail(footprint), vi_splat(t->last_level * WEIGHT_ONE));
    vi_store(b->mip_steps + i, steps);
    if (t->mipmap == ADJ_MIPMAP_NEAREST) steps = (steps + WEIGHT_ONE / 2 - 1) & -WEIGHT_ONE;
    vi level = steps >> WEIGHT_BITS, coarser = steps & (WEIGHT_ONE - 1);
    vmask minified = vf_less(vf_splat(1), footprint);
    vmask nearest = mask_or(
        mask_and(minified, mask_from_bits(t->minify == ADJ_FILTER_NEAREST ? ALL_LANES : 0)),
        mask_without(mask_from_bits(t->magnify == ADJ_FILTER_NEAREST ? ALL_LANES : 0), minified));
    place_level(t, level, WEIGHT_ONE - coarser, u, v, any_nearest, nearest, &b->taps[0], i);
    if (!mask_any(vi_less(vi_splat(0), coarser))) return false;
    place_level(t, vi_min(level + 1, vi_splat(t->last_level)), coarser, u, v, any_nearest, nearest,
                &b->taps[1], i);
    return true;
}

/* Neighbouring fragments share cache lines, so a few from each vector are enough. */
INLINE void prefetch_taps(const adj_texture *t, const taps *placed, size_t i) {
    size_t size = t->wide ? sizeof(wide_texel) : sizeof(int32_t);
    UNROLL
    for (size_t lane = 0; lane < LANES; lane += QUAD) {
        __builtin_prefetch((const char *)t->texels + size * (uint32_t)placed->above[i + lane]);
        __builtin_prefetch((const char *)t->texels +
                           size * (uint32_t)placed->below[i + lane + QUAD - 1]);
    }
}

INLINE void place_all_taps(batch *restrict b, const adj_map *restrict map,
                           const adj_texture *restrict t, bool transformed, bool any_nearest) {
    const float(*m)[3] = map->transform;
    stream *uv = b->varyings + VARYING_UV + 2 * (map->uv_set & 1);
    stream *slopes = b->uv_slopes[map->uv_set & 1];
    float width = (float)t->width[0], height = (float)t->height[0];
    uint32_t two_levels = 0;
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        vf u[3], v[3]; /* the value, and its slopes across and down */
        UNROLL
        for (int k = 0; k < 3; k++) {
            vf s = vf_load(k ? slopes[2 * k - 2] + i : uv[0] + i);
            vf r = vf_load(k ? slopes[2 * k - 1] + i : uv[1] + i);
            u[k] = transformed ? m[0][0] * s + m[0][1] * r + (k ? 0 : m[0][2]) : s;
            v[k] = transformed ? m[1][0] * s + m[1][1] * r + (k ? 0 : m[1][2]) : r;
        }
        vf across = (u[1] * width) * (u[1] * width) + (v[1] * height) * (v[1] * height);
        vf down = (u[2] * width) * (u[2] * width) + (v[2] * height) * (v[2] * height);
        vf footprint = vf_max(vf_max(across, down), vf_splat(1));
        vf s = wrap(u[0], t->wrap_u);
        vf r = wrap(v[0], t->wrap_v);
        if (mask_any(vf_less(vf_splat(1), footprint))) {
            two_levels |= (uint32_t)place_minified(b, t, s, r, footprint, any_nearest, i)
                          << i / LANES;
        } else {
            vi_store(b->mip_steps + i, vi_splat(0));
            place_magnified(t, s, r, any_nearest, &b->taps[0], i);
        }
        prefetch_taps(t, &b->taps[0], i);
        if (two_levels >> i / LANES & 1) prefetch_taps(t, &b->taps[1], i);
    }
    b->two_levels = two_levels;
}

INLINE void filter_texels(batch *b, const void *texels, bool widened, int channels, bool srgb,
                          stream *out) {
    uint32_t two_levels = b->two_levels;
    for (size_t i = 0, count = b->count; i < count; i += LANES, two_levels >>= 1) {
        vi sums[4] = {{0}};
        if (widened) filter_wide(texels, b->taps, two_levels & 1, i, sums);
        for (uint32_t level = 0; !widened && level <= (two_levels & 1); level++)
            add_narrow_taps(texels, &b->taps[level], i, channels, srgb, sums);
        UNROLL
        for (int c = 0; c < 4; c++) {
            float scale = 1.0f / WEIGHT_ONE / (float)(srgb && c < 3 ? SRGB_WHITE : LINEAR_WHITE);
            if (channels >> c & 1) vf_store(out[c] + i, vf_from_int(sums[c]) * scale);
        }
    }
}

/* A material's maps are often all of one size, and can then share their taps. */
static bool same_taps(const adj_map *a, const adj_map *b) {
    const adj_texture *s = a->texture, *t = b->texture;
    for (int k = 0; k < 6; k++)
        if (a->transform[k / 3][k % 3] != b->transform[k / 3][k % 3]) return false;
    return a->uv_set == b->uv_set && s->width[0] == t->width[0] && s->height[0] == t->height[0] &&
           s->magnify == t->magnify && s->minify == t->minify && s->mipmap == t->mipmap &&
           s->wrap_u == t->wrap_u && s->wrap_v == t->wrap_v;
}

__attribute__((noinline)) static void place_map(batch *restrict b, const adj_map *restrict map,
                                                const adj_texture *restrict t) {
    bool transformed = !all_zero(map->transform[0], 3) || !all_zero(map->transform[1], 3);
    bool any_nearest = t->magnify == ADJ_FILTER_NEAREST || t->minify == ADJ_FILTER_NEAREST;
    if (transformed || any_nearest)
        place_all_taps(b, map, t, transformed, any_nearest);
    else
        place_all_taps(b, map, t, false, false);
}

/* Writes only the wanted channels of `out`. `previous` is the map whose taps the batch still holds,
 * or NULL. */
static void sample_map(batch *b, const adj_map *map, const adj_map *previous, int channels,
                       stream out[4]) {
    const adj_texture *t = map->texture;
    if (!previous || !same_taps(previous, map)) place_map(b, map, t);
    if (t->wide)
        filter_texels(b, t->texels, true, channels, true, out);
    else if (!t->linear)
        filter_texels(b, t->texels, false, channels, true, out);
    else
        filter_texels(b, t->texels, false, channels, false, out);
}

#endif
