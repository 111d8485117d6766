/* Footprint. In: a map, and a batch's texture coordinates and their slopes. Out: its taps, by
 * OpenGL's rules. Anisotropic filtering takes several trilinear probes along a pixel's longer side.
 */
#ifndef ADJ_SHADE_FOOTPRINT_H
#define ADJ_SHADE_FOOTPRINT_H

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
    vi bulge = vi_scale(fraction, fraction ^ 0xffff);
    return (steps + vi_scale(bulge, 27720 - vi_scale(fraction, vi_splat(10330)))) >>
           (17 - WEIGHT_BITS);
}

enum { NO_PROBE = -1 };

/* What is fixed while one batch's taps are placed. A plain map is a square, a power of two wide,
 * that repeats. */
typedef struct placing {
    const adj_texture *texture;
    bool plain, transformed, any_nearest;
    int probe; /* which one, or NO_PROBE */
} placing;

/* share * size >> times. SSE2 and WebAssembly cannot shift each lane by its own amount, so four
 * lanes lower the exponent instead. */
INLINE vi halved(vf share, int32_t size, vi times) {
    if (LANES > 4) return vi_truncate(share * (float)size) >> times;
    return vi_truncate(share * (vf)((vi)vf_splat((float)size) - vi_shift_up(times, 23)));
}

INLINE vi level_size(placing how, int32_t full_size, vi level) {
    vi size = halved(vf_splat(1), full_size, level);
    return how.plain ? size : vi_max(size, vi_splat(1));
}

/* A position in 16.16 texels, counted from the centre of the border texel. */
INLINE vi texel_position(placing how, vf u, int32_t full_size, vi level, vmask nearest) {
    vi size = level_size(how, full_size, level) * TEXEL_ONE;
    vi position =
        how.plain ? halved(u, full_size * TEXEL_ONE, level) : vi_truncate(u * vf_from_int(size));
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
    if (t->mipmap == ADJ_MIPMAP_NEAREST) steps = (steps + WEIGHT_ONE / 2 - 1) & -WEIGHT_ONE;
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
    size_t size = texel_bytes(t);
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

static void look_ahead(batch *b, const adj_map *map) {
    stream *slopes = b->uv_slopes[map->uv_set & 1];
    float across = clamp_f(slopes[2][0], -1, 1) * QUAD, down = clamp_f(slopes[3][0], -1, 1) * QUAD;
    for (int k = 0; k < 2; k++) {
        int32_t level = (b->mip_steps[0] >> WEIGHT_BITS) + k;
        int32_t width = map->texture->width[0] >> level, height = map->texture->height[0] >> level;
        b->ahead[k] =
            (int32_t)(across * (float)width) + (int32_t)(down * (float)height) * (width + 2);
    }
}

/* While filtering waits for nothing, it fetches what a later batch will probably want. */
INLINE void prefetch_ahead(const batch *b, const wide_texel *texels, bool both, size_t i) {
    enum { OUTER_CACHE = 2 };
    const taps *t = b->taps;
    __builtin_prefetch(texels + b->ahead[0] + t[0].above[i + LANES - 1], 0, OUTER_CACHE);
    UNROLL
    for (int k = 0; k < 2; k++) {
        if (k && !both) break;
        __builtin_prefetch(texels + b->ahead[k] + t[k].below[i], 0, OUTER_CACHE);
        __builtin_prefetch(texels + b->ahead[k] + t[k].below[i + LANES - 1], 0, OUTER_CACHE);
    }
}

/* A fragment's place in a texture, its slopes across and down, and their squares in texels. */
typedef struct footing {
    vf u[3], v[3], across, down;
} footing;

INLINE footing find_footing(const batch *b, const adj_map *map, bool transformed, bool square,
                            size_t i) {
    const float(*m)[3] = map->transform;
    const stream *uv = b->varyings + VARYING_UV + 2 * (map->uv_set & 1),
                 *slopes = b->uv_slopes[map->uv_set & 1];
    float width = (float)map->texture->width[0], height = (float)map->texture->height[0];
    footing f;
    UNROLL
    for (int k = 0; k < 3; k++) {
        vf s = vf_load(k ? slopes[2 * k - 2] + i : uv[0] + i);
        vf r = vf_load(k ? slopes[2 * k - 1] + i : uv[1] + i);
        f.u[k] = transformed ? m[0][0] * s + m[0][1] * r + (k ? 0 : m[0][2]) : s;
        f.v[k] = transformed ? m[1][0] * s + m[1][1] * r + (k ? 0 : m[1][2]) : r;
    }
    vf lengths[2];
    UNROLL
    for (int k = 1; k < 3; k++)
        lengths[k - 1] =
            square ? (f.u[k] * f.u[k] + f.v[k] * f.v[k]) * (width * width)
                   : (f.u[k] * width) * (f.u[k] * width) + (f.v[k] * height) * (f.v[k] * height);
    f.across = lengths[0];
    f.down = lengths[1];
    return f;
}

INLINE bool is_transformed(const adj_map *map) {
    return !all_zero(map->transform[0], 3) || !all_zero(map->transform[1], 3);
}

/* As on a GPU, anisotropic filtering overrides a nearest filter for minifying alone. */
INLINE bool is_smooth(const adj_texture *t) {
    return (t->minify == ADJ_FILTER_LINEAR || t->magnify == ADJ_FILTER_LINEAR) &&
           t->mipmap != ADJ_MIPMAP_NONE;
}

/* Returns how many probes the most slanted fragment needs. */
static int plan_probes(batch *restrict b, const adj_map *restrict map, sampling how) {
    const adj_texture *t = map->texture;
    bool transformed = is_transformed(map), smooth = is_smooth(t);
    float texels = (float)t->width[0] * (float)t->height[0],
          limit = smooth ? (float)how.most_probes : 1;
    vf most = vf_splat(1);
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        footing f = find_footing(b, map, transformed, false, i);
        vf longer = vf_max(f.across, f.down) * how.footprint_scale;
        vf area = vf_abs(f.u[1] * f.v[2] - f.u[2] * f.v[1]) * (texels * how.footprint_scale);
        vf probes = vf_clamp(vf_floor(longer / vf_max(area, vf_sqrt(longer)) + 0.25f), 1, limit),
           share = 1 / probes;
        vmask down = vf_less(f.across, f.down);
        vf step = share * sqrtf(how.footprint_scale), du = vf_select(down, f.u[2], f.u[1]) * step,
           dv = vf_select(down, f.v[2], f.v[1]) * step;
        vf_store(b->probe[0] + i, f.u[0] - du * (0.5f * probes - 0.5f));
        vf_store(b->probe[1] + i, f.v[0] - dv * (0.5f * probes - 0.5f));
        vf_store(b->probe[2] + i, du);
        vf_store(b->probe[3] + i, dv);
        vf_store(b->probe_count + i, probes);
        vf_store(b->probe_weight + i, share);
        vf_store(b->probe_footprint + i, longer * share * share);
        most = vf_max(probes, most);
    }
    int probes = 1;
    while (mask_any(vf_less(vf_splat((float)probes), most))) probes++;
    return probes;
}

INLINE void place_all_taps(batch *restrict b, const adj_map *restrict map, placing how) {
    const adj_texture *t = how.texture;
    uint32_t two_levels = 0, probing = 0;
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        vf u, v, footprint;
        if (how.probe == NO_PROBE) {
            footing f = find_footing(b, map, how.transformed, how.plain, i);
            u = f.u[0];
            v = f.v[0];
            footprint = vf_max(f.across, f.down);
        } else {
            vmask wanted = vf_less(vf_splat((float)how.probe), vf_load(b->probe_count + i));
            if (!mask_any(wanted)) continue;
            vf_store(b->probe_weight + i, vf_if(wanted, vf_load(b->probe_weight + i)));
            u = vf_load(b->probe[0] + i) + vf_load(b->probe[2] + i) * (float)how.probe;
            v = vf_load(b->probe[1] + i) + vf_load(b->probe[3] + i) * (float)how.probe;
            footprint = vf_load(b->probe_footprint + i);
        }
        probing |= 1U << i / LANES;
        footprint = vf_max(footprint, vf_splat(1));
        vf s = wrap(u, how.plain ? ADJ_WRAP_REPEAT : t->wrap_u),
           r = wrap(v, how.plain ? ADJ_WRAP_REPEAT : t->wrap_v);
        if (!mask_any(vf_less(vf_splat(1), footprint)))
            place_magnified(b, how, s, r, i);
        else if (place_minified(b, how, s, r, footprint, i))
            two_levels |= 1U << i / LANES;
        if (how.probe < 1) prefetch_taps(t, b->taps, two_levels >> i / LANES, i);
    }
    if (how.probe < 1) look_ahead(b, map);
    b->two_levels = two_levels;
    b->probing = probing;
}

__attribute__((noinline)) static void place_map(batch *restrict b, const adj_map *restrict map,
                                                int probe) {
    const adj_texture *restrict t = map->texture;
    bool transformed = is_transformed(map);
    bool any_nearest = t->magnify == ADJ_FILTER_NEAREST ||
                       (t->minify == ADJ_FILTER_NEAREST && (probe == NO_PROBE || !is_smooth(t)));
    bool plain = t->width[0] == t->height[0] && count_bits((uint32_t)t->width[0]) == 1 &&
                 t->wrap_u == ADJ_WRAP_REPEAT && t->wrap_v == ADJ_WRAP_REPEAT;
    if (plain && !any_nearest && !transformed && probe == NO_PROBE)
        place_all_taps(b, map, (placing){t, true, false, false, NO_PROBE});
    else if (plain && !any_nearest && probe != NO_PROBE)
        place_all_taps(b, map, (placing){t, true, false, false, probe});
    else if (plain && !any_nearest)
        place_all_taps(b, map, (placing){t, true, true, false, NO_PROBE});
    else if (plain)
        place_all_taps(b, map, (placing){t, true, transformed, true, probe});
    else
        place_all_taps(b, map, (placing){t, false, transformed, any_nearest, probe});
}

#endif
