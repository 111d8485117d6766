/* Tap placement. In: a batch's footprints in a map, or one of their segments. Out: their taps on
 * one or two mip levels, by OpenGL's rules. */
#ifndef ADJ_SHADE_TAP_PLACEMENT_H
#define ADJ_SHADE_TAP_PLACEMENT_H

#include "filter.h"
#include "footprint.h"

/* The masks have a bit for each vector. */
typedef struct placed_taps {
    taps levels[2];        /* the finer and the coarser */
    stream segment_weight; /* 0 for a fragment that has had all its segments */
    uint32_t wanted;       /* those that take this segment */
    uint32_t two_levels;   /* those that have taps on both levels */
    int32_t next_quad[2];  /* on each level, roughly how far on are the texels of the quad below */
} placed_taps;

/* Into 0..1, whatever comes in. */
INLINE vf wrap(vf u, adj_wrap mode) {
    if (mode == ADJ_WRAP_REPEAT) u -= vf_floor(u);
    if (mode == ADJ_WRAP_MIRROR) u = vf_abs(u - 2 * vf_floor(u * 0.5f + 0.5f));
    return vf_saturate(u);
}

/* log2(sqrt(x)) in steps of a weight, for x from 1 up. A float's bits are nearly its logarithm, and
 * the cubic brings them within 1/1000 of a level. */
INLINE vi level_of_detail(vf size_squared) {
    vi steps = ((vi)size_squared - 0x3f800000) >> (23 - 16), fraction = steps & 0xffff;
    vi bulge = vi_scale(fraction, fraction ^ 0xffff);
    return (steps + vi_scale(bulge, 27720 - vi_scale(fraction, vi_splat(10330)))) >>
           (17 - WEIGHT_BITS);
}

enum { NO_SEGMENT = -1 };

/* Without anisotropic filtering, the one tap counts as the first segment. */
INLINE bool is_first_segment(int segment) { return segment <= 0; }

/* What is fixed while one batch's taps are placed. A regular map is a square, a power of two wide,
 * that repeats. */
typedef struct tap_mode {
    const adj_texture *texture;
    bool regular, transformed, any_nearest;
    int segment; /* which one, or NO_SEGMENT */
} tap_mode;

INLINE bool is_regular(const adj_texture *t) {
    return t->width[0] == t->height[0] && count_bits((uint32_t)t->width[0]) == 1 &&
           t->wrap_u == ADJ_WRAP_REPEAT && t->wrap_v == ADJ_WRAP_REPEAT;
}

INLINE bool has_nearest_filter(const adj_texture *t) {
    return t->magnify == ADJ_FILTER_NEAREST || t->minify == ADJ_FILTER_NEAREST;
}

/* share * size >> times. SSE2 and WebAssembly cannot shift each lane by its own amount, so four
 * lanes lower the exponent instead. */
INLINE vi halved(vf share, int32_t size, vi times) {
    if (LANES > 4) return vi_truncate(share * (float)size) >> times;
    return vi_truncate(share * (vf)((vi)vf_splat((float)size) - vi_shift_up(times, 23)));
}

INLINE vi level_size(tap_mode how, int32_t full_size, vi level) {
    vi size = halved(vf_splat(1), full_size, level);
    return how.regular ? size : vi_max(size, vi_splat(1));
}

/* A position in 16.16 texels, counted from the centre of the border texel. */
INLINE vi texel_position(tap_mode how, vf u, int32_t full_size, vi level, vmask nearest) {
    vi size = level_size(how, full_size, level) * TEXEL_ONE;
    vi position =
        how.regular ? halved(u, full_size * TEXEL_ONE, level) : vi_truncate(u * vf_from_int(size));
    position += TEXEL_ONE / 2;
    if (!how.any_nearest) return position;
    return vi_select(nearest, vi_min((position + TEXEL_ONE / 2) & -TEXEL_ONE, size), position);
}

INLINE void place_level(tap_mode how, vi level, vi start, vi weight, vf u, vf v, vmask nearest,
                        taps *out, size_t i) {
    int32_t width = how.texture->width[0], height = how.regular ? width : how.texture->height[0];
    place_taps(start, level_size(how, width, level) + 2,
               texel_position(how, u, width, level, nearest),
               texel_position(how, v, height, level, nearest), weight, out, i);
}

INLINE vmask is_nearest(adj_filter filter) {
    return mask_from_bits(filter == ADJ_FILTER_NEAREST ? ALL_LANES : 0);
}

/* For a squared size from 1 up. */
INLINE vi choose_mip_level(const adj_texture *t, vf size_squared) {
    return vi_min(level_of_detail(size_squared), vi_splat(t->last_level * WEIGHT_ONE));
}

/* A texture that does not blend its levels takes the nearest. */
INLINE vi snap_mip_level(const adj_texture *t, vi steps) {
    return t->mipmap == ADJ_MIPMAP_NEAREST ? (steps + WEIGHT_ONE / 2 - 1) & -WEIGHT_ONE : steps;
}

/* Returns whether any lane needs a second level. */
INLINE bool place_minified(tap_mode how, vf u, vf v, vf size_squared, vi steps, taps out[2],
                           size_t i) {
    const adj_texture *t = how.texture;
    vi level = steps >> WEIGHT_BITS, coarser = steps & (WEIGHT_ONE - 1);
    vmask minified = vf_less(vf_splat(1), size_squared);
    vmask nearest = mask_or(mask_and(minified, is_nearest(t->minify)),
                            mask_without(is_nearest(t->magnify), minified));
    place_level(how, level, vi_lookup16(t->start, level), WEIGHT_ONE - coarser, u, v, nearest,
                &out[0], i);
    if (!mask_any(vi_less(vi_splat(0), coarser))) return false;
    level = (steps + WEIGHT_ONE - 1) >> WEIGHT_BITS;
    place_level(how, level, vi_lookup16(t->start, level), coarser, u, v, nearest, &out[1], i);
    return true;
}

/* Likewise. A magnified vector takes the first level, and needs no logarithm. */
INLINE bool place_vector(tap_mode how, vf u, vf v, vf size_squared, taps out[2], size_t i,
                         vi *mip_level) {
    const adj_texture *t = how.texture;
    u = wrap(u, how.regular ? ADJ_WRAP_REPEAT : t->wrap_u);
    v = wrap(v, how.regular ? ADJ_WRAP_REPEAT : t->wrap_v);
    if (mask_any(vf_less(vf_splat(1), size_squared))) {
        *mip_level = choose_mip_level(t, size_squared);
        return place_minified(how, u, v, size_squared, snap_mip_level(t, *mip_level), out, i);
    }
    *mip_level = vi_splat(0);
    place_level(how, *mip_level, *mip_level, vi_splat(WEIGHT_ONE), u, v, is_nearest(t->magnify),
                &out[0], i);
    return false;
}

/* Neighbouring fragments share cache lines, so a few from each vector are enough. */
INLINE void prefetch_level(const char *texels, ptrdiff_t size, const taps *placed, size_t i) {
    UNROLL
    for (size_t lane = 0; lane < LANES; lane += QUAD) {
        __builtin_prefetch(texels + size * placed->above[i + lane]);
        __builtin_prefetch(texels + size * placed->below[i + lane + QUAD - 1]);
    }
}

/* A constant size costs no multiplication. */
INLINE void prefetch_taps(const adj_texture *t, const taps levels[2], bool both, size_t i) {
    const char *texels = t->texels;
    if (texel_bytes(t) == sizeof(wide_texel)) {
        prefetch_level(texels, sizeof(wide_texel), &levels[0], i);
        if (both) prefetch_level(texels, sizeof(wide_texel), &levels[1], i);
    } else {
        prefetch_level(texels, sizeof(int32_t), &levels[0], i);
        if (both) prefetch_level(texels, sizeof(int32_t), &levels[1], i);
    }
}

/* It goes by the batch's first fragment. */
static void predict_next_quad(const interpolants *in, const adj_map *map, int32_t mip_level,
                              int32_t out[2]) {
    const stream *slopes = in->uv_slopes[map->uv_set & 1];
    float across = clamp_f(slopes[2][0], -1, 1) * QUAD, down = clamp_f(slopes[3][0], -1, 1) * QUAD;
    for (int k = 0; k < 2; k++) {
        int32_t level = (mip_level >> WEIGHT_BITS) + k;
        int32_t width = map->texture->width[0] >> level, height = map->texture->height[0] >> level;
        out[k] = (int32_t)(across * (float)width) + (int32_t)(down * (float)height) * (width + 2);
    }
}

/* While filtering waits for nothing, it fetches what a later batch will probably want. */
INLINE void prefetch_next_quad(const placed_taps *placed, const wide_texel *texels, bool both,
                               size_t i) {
    enum { OUTER_CACHE = 2 };
    const taps *t = placed->levels;
    __builtin_prefetch(texels + placed->next_quad[0] + t[0].above[i + LANES - 1], 0, OUTER_CACHE);
    UNROLL
    for (int k = 0; k < 2; k++) {
        if (k && !both) break;
        const wide_texel *ahead = texels + placed->next_quad[k];
        __builtin_prefetch(ahead + t[k].below[i], 0, OUTER_CACHE);
        __builtin_prefetch(ahead + t[k].below[i + LANES - 1], 0, OUTER_CACHE);
    }
}

/* Where a map's taps come from: the pixels' own footprints, or one segment of a plan. */
typedef struct tap_request {
    const interpolants *interpolated;
    size_t count;
    const adj_map *map;
    const segment_plan *plan;
    int segment; /* or NO_SEGMENT */
} tap_request;

INLINE void place_all_taps(tap_request r, tap_mode how, placed_taps *restrict out,
                           int32_t *restrict mip_level) {
    const adj_texture *t = how.texture;
    footprint_source source = source_of(r.interpolated, r.map, how.transformed);
    uint32_t two_levels = 0, wanted = 0;
    FOR_EACH_VECTOR (i, r.count) {
        vf u, v, size_squared;
        if (how.segment == NO_SEGMENT) {
            footprint f = find_footprint(source, how.regular, i);
            u = f.u;
            v = f.v;
            size_squared = vf_max(f.across_squared, f.down_squared);
        } else {
            vmask takes_segment = vf_less(vf_splat((float)how.segment), vf_load(r.plan->count + i));
            if (!mask_any(takes_segment)) continue;
            vf_store(out->segment_weight + i, vf_if(takes_segment, vf_load(r.plan->weight + i)));
            u = vf_load(r.plan->u + i) + vf_load(r.plan->du + i) * (float)how.segment;
            v = vf_load(r.plan->v + i) + vf_load(r.plan->dv + i) * (float)how.segment;
            size_squared = vf_load(r.plan->size_squared + i);
        }
        wanted |= 1U << i / LANES;
        vi steps;
        bool both =
            place_vector(how, u, v, vf_max(size_squared, vf_splat(1)), out->levels, i, &steps);
        vi_store(mip_level + i, steps);
        if (both) two_levels |= 1U << i / LANES;
        if (is_first_segment(how.segment)) prefetch_taps(t, out->levels, both, i);
    }
    if (is_first_segment(how.segment))
        predict_next_quad(r.interpolated, r.map, mip_level[0], out->next_quad);
    out->two_levels = two_levels;
    out->wanted = wanted;
}

/* The common modes are constants here, so that each is compiled on its own. */
__attribute__((noinline)) static void
place_map(const tap_request *request, placed_taps *restrict out, int32_t *restrict mip_level) {
    const tap_request r = *request;
    const adj_texture *restrict t = r.map->texture;
    bool transformed = is_transformed(r.map);
    bool anisotropic = r.segment != NO_SEGMENT && allows_anisotropy(t);
    bool any_nearest =
        t->magnify == ADJ_FILTER_NEAREST || (t->minify == ADJ_FILTER_NEAREST && !anisotropic);
    bool regular = is_regular(t);
    if (regular && !any_nearest && !transformed && r.segment == NO_SEGMENT)
        place_all_taps(r, (tap_mode){t, true, false, false, NO_SEGMENT}, out, mip_level);
    else if (regular && !any_nearest && r.segment != NO_SEGMENT)
        place_all_taps(r, (tap_mode){t, true, false, false, r.segment}, out, mip_level);
    else if (regular && !any_nearest)
        place_all_taps(r, (tap_mode){t, true, true, false, NO_SEGMENT}, out, mip_level);
    else if (regular)
        place_all_taps(r, (tap_mode){t, true, transformed, true, r.segment}, out, mip_level);
    else
        place_all_taps(r, (tap_mode){t, false, transformed, any_nearest, r.segment}, out,
                       mip_level);
}

#endif
