/* Sample. In: a map, and a batch's texture coordinates and their slopes. Out: filtered texels, by
 * OpenGL's rules. */
#ifndef ADJ_SHADE_TEXTURE_LOOKUP_H
#define ADJ_SHADE_TEXTURE_LOOKUP_H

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

/* What is fixed while one batch's taps are placed. A plain map is a square, a power of two wide,
 * that repeats and blends its levels. */
typedef struct placing {
    const adj_texture *texture;
    bool plain, transformed, any_nearest;
} placing;

INLINE vi level_size(placing how, int32_t full_size, vi level) {
    vi size = vi_splat(full_size) >> level;
    return how.plain ? size : vi_max(size, vi_splat(1));
}

/* A position in 16.16 texels, counted from the centre of the border texel. */
INLINE vi texel_position(placing how, vf u, int32_t full_size, vi level, vmask nearest) {
    vi size = level_size(how, full_size, level) * TEXEL_ONE;
    vi position = how.plain ? vi_truncate(u * (float)(full_size * TEXEL_ONE)) >> level
                            : vi_truncate(u * vf_from_int(size));
    position += TEXEL_ONE / 2;
    if (!how.any_nearest) return position;
    return vi_select(nearest, vi_min((position + TEXEL_ONE / 2) & -TEXEL_ONE, size), position);
}

INLINE void place_level(placing how, vi level, vi start, vi weight, vf u, vf v, vmask nearest,
                        taps *out, size_t i) {
    int32_t width = how.texture->width[0], height = how.plain ? width : how.texture->height[0];
    place_taps(start, level_size(how, width, level) + 2,
               texel_position(how, u, width, level, nearest),
               texel_position(how, v, height, level, nearest), weight, out, i);
}

INLINE vmask is_nearest(adj_filter filter) {
    return mask_from_bits(filter == ADJ_FILTER_NEAREST ? ALL_LANES : 0);
}

/* The first level, all of the weight, and no logarithm. */
INLINE void place_magnified(batch *b, placing how, vf u, vf v, size_t i) {
    vi zero = vi_splat(0);
    vi_store(b->mip_steps + i, zero);
    place_level(how, zero, zero, vi_splat(WEIGHT_ONE), u, v, is_nearest(how.texture->magnify),
                &b->taps[0], i);
}

/* Returns whether any lane needs a second level. */
INLINE bool place_minified(batch *b, placing how, vf u, vf v, vf footprint, size_t i) {
    const adj_texture *t = how.texture;
    vi steps = vi_min(level_of_detail(footprint), vi_splat(t->last_level * WEIGHT_ONE));
    vi_store(b->mip_steps + i, steps);
    if (!how.plain && t->mipmap == ADJ_MIPMAP_NEAREST)
        steps = (steps + WEIGHT_ONE / 2 - 1) & -WEIGHT_ONE;
    vi level = steps >> WEIGHT_BITS, coarser = steps & (WEIGHT_ONE - 1);
    vmask minified = vf_less(vf_splat(1), footprint);
    vmask nearest = mask_or(mask_and(minified, is_nearest(t->minify)),
                            mask_without(is_nearest(t->magnify), minified));
    place_level(how, level, vi_lookup16(t->start, level), WEIGHT_ONE - coarser, u, v, nearest,
                &b->taps[0], i);
    if (!mask_any(vi_less(vi_splat(0), coarser))) return false;
    level = (steps + WEIGHT_ONE - 1) >> WEIGHT_BITS;
    place_level(how, level, vi_lookup16(t->start, level), coarser, u, v, nearest, &b->taps[1], i);
    return true;
}

/* Neighbouring fragments share cache lines, so a few from each vector are enough. */
INLINE void prefetch_level(const adj_texture *t, const taps *placed, size_t i) {
    const char *texels = t->texels;
    size_t size = t->wide ? sizeof(wide_texel) : sizeof(int32_t);
    UNROLL
    for (size_t lane = 0; lane < LANES; lane += QUAD) {
        __builtin_prefetch(texels + size * (uint32_t)placed->above[i + lane]);
        __builtin_prefetch(texels + size * (uint32_t)placed->below[i + lane + QUAD - 1]);
    }
}

INLINE void prefetch_taps(const adj_texture *t, const taps levels[2], bool both, size_t i) {
    prefetch_level(t, &levels[0], i);
    if (both) prefetch_level(t, &levels[1], i);
}

INLINE void place_all_taps(batch *restrict b, const adj_map *restrict map, placing how) {
    const adj_texture *t = how.texture;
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
            u[k] = how.transformed ? m[0][0] * s + m[0][1] * r + (k ? 0 : m[0][2]) : s;
            v[k] = how.transformed ? m[1][0] * s + m[1][1] * r + (k ? 0 : m[1][2]) : r;
        }
        vf across = (u[1] * width) * (u[1] * width) + (v[1] * height) * (v[1] * height);
        vf down = (u[2] * width) * (u[2] * width) + (v[2] * height) * (v[2] * height);
        vf footprint = vf_max(vf_max(across, down), vf_splat(1));
        vf s = wrap(u[0], how.plain ? ADJ_WRAP_REPEAT : t->wrap_u);
        vf r = wrap(v[0], how.plain ? ADJ_WRAP_REPEAT : t->wrap_v);
        if (!mask_any(vf_less(vf_splat(1), footprint)))
            place_magnified(b, how, s, r, i);
        else if (place_minified(b, how, s, r, footprint, i))
            two_levels |= 1U << i / LANES;
        prefetch_taps(t, b->taps, two_levels >> i / LANES, i);
    }
    b->two_levels = two_levels;
}

/* One map to be sampled. At least the wanted `channels` are written, each times its factor. */
typedef struct lookup {
    const adj_map *map;
    int channels;
    const float *factors;
    stream *out;
} lookup;

/* The texels of `next`, which has the same taps, are fetched meanwhile. */
INLINE void filter_texels(batch *b, const lookup *l, const adj_texture *next, bool widened,
                          int channels, bool srgb) {
    const void *texels = l->map->texture->texels;
    stream *out = l->out;

    uint32_t two_levels = b->two_levels;
    float scales[4];
    UNROLL
    for (int c = 0; c < 4; c++)
        scales[c] = l->factors[c] *
                    (1.0f / WEIGHT_ONE / (float)(srgb && c < 3 ? SRGB_WHITE : LINEAR_WHITE));
    for (size_t i = 0, count = b->count; i < count; i += LANES, two_levels >>= 1) {
        vi sums[4] = {{0}};
        if (next) prefetch_taps(next, b->taps, two_levels & 1, i);
        if (widened) filter_wide(texels, b->taps, two_levels & 1, i, sums);
        if (!widened) add_narrow_taps(texels, &b->taps[0], i, channels, srgb, sums);
        if (!widened && two_levels & 1)
            add_narrow_taps(texels, &b->taps[1], i, channels, srgb, sums);
        UNROLL
        for (int c = 0; c < 4; c++)
            if (channels >> c & 1) vf_store(out[c] + i, vf_from_int(sums[c]) * scales[c]);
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
    bool plain = t->width[0] == t->height[0] && count_bits((uint32_t)t->width[0]) == 1 &&
                 t->wrap_u == ADJ_WRAP_REPEAT && t->wrap_v == ADJ_WRAP_REPEAT &&
                 t->mipmap != ADJ_MIPMAP_NEAREST;
    if (plain && !any_nearest)
        place_all_taps(b, map, (placing){t, true, transformed, false});
    else if (plain)
        place_all_taps(b, map, (placing){t, true, transformed, true});
    else
        place_all_taps(b, map, (placing){t, false, transformed, any_nearest});
}

static void sample_maps(batch *b, const lookup *lookups, size_t count) {
    bool placed = false;
    for (const lookup *l = lookups; l < lookups + count; l++) {
        const adj_texture *t = l->map->texture;
        if (!placed) place_map(b, l->map, t);
        placed = l + 1 < lookups + count && same_taps(l->map, l[1].map);
        const adj_texture *next = placed ? l[1].map->texture : NULL;
        if (t->wide)
            filter_texels(b, l, next, true, RGB | ALPHA, true);
        else if (!t->linear)
            filter_texels(b, l, next, false, l->channels, true);
        else if (l->channels == RED)
            filter_texels(b, l, next, false, RED, false);
        else if (l->channels & ALPHA)
            filter_texels(b, l, next, false, RGB | ALPHA, false);
        else
            filter_texels(b, l, next, false, RGB, false);
    }
}

#endif
