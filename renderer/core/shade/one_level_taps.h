/* Tap placement on one mip level, a shortcut. In: a batch's footprints in a map. Out: the taps of
 * all its segments.
 *
 * Trilinear filtering blends two levels. Here each fragment takes one of them, by a dither, which
 * halves the taps (Pharr and others, "Filtering After Shading with Stochastic Texture Filtering",
 * 2024). Segments are spread as in footprint.h. */
#ifndef SHADE_ONE_LEVEL_TAPS_H
#define SHADE_ONE_LEVEL_TAPS_H

#include "tap_placement.h"

enum { MOST_SEGMENTS = 16, CACHED_TEXELS = 256 * 256 /* a map no larger needs no prefetching */ };

/* Segments are half as far apart again as in footprint.h, and their squared size is this share of
 * what would close the gaps. Of the pairs that were tried, this was the quickest whose error
 * against supersampling was no larger. */
#define ONE_LEVEL_SPACING 1.5f
#define ONE_LEVEL_SIZE 0.7f

/* A vector's fragments all get as many taps as the one that needs most, and the spare ones have no
 * weight. */
typedef struct one_level_taps {
    taps segments[MOST_SEGMENTS];
    int32_t counts[BATCH / LANES]; /* of segments, for each vector */
    uint32_t
        black[BATCH / LANES]; /* likewise, the lanes where an emissive map is known to be black */
} one_level_taps;

INLINE bool allows_one_level(const adj_texture *t) {
    return t->magnify == ADJ_FILTER_LINEAR && t->mipmap == ADJ_MIPMAP_LINEAR;
}

/* A float's bits are nearly its logarithm, and those of a squared size count 2^24 to a level. The
 * dither is the R2 sequence over the tile, and spans the quarter of the way between two levels that
 * is around the middle. */
INLINE vi dithered_level(int32_t last_level, vf size_squared, vf x, vf y) {
    vi noise = vi_truncate(x * 49471 + y * 37345) & 0xffff;
    vi level = ((vi)vf_clamp(size_squared, 1, 0x1p32f) + (0x680000 - 0x3f800000) +
                vi_shift_up(noise, 6)) >>
               24;
    return vi_min(level, vi_splat(last_level));
}

/* One axis of a vector's segments. */
typedef struct segment_walk {
    vf first, step;            /* as texture coordinates */
    vf size;                   /* of the level, in 16.16 texels */
    vi position, stride, mask; /* for a regular map, likewise */
} segment_walk;

INLINE segment_walk start_walk(vf first, vf step, vi size) {
    segment_walk w = {first, step, vf_from_int(size * TEXEL_ONE), .mask = size * TEXEL_ONE - 1};
    w.position = vi_truncate(wrap(first, ADJ_WRAP_REPEAT) * w.size);
    w.stride = vi_truncate(vf_clamp(step, -0.5f, 0.5f) * w.size);
    return w;
}

/* Where the next segment is, from the centre of the border texel. */
INLINE vi take_step(segment_walk *w, int32_t segment, bool regular, adj_wrap mode) {
    if (!regular)
        return vi_truncate(wrap(w->first + w->step * (float)segment, mode) * w->size) +
               TEXEL_ONE / 2;
    vi position = w->position & w->mask;
    w->position = position + w->stride;
    return position + TEXEL_ONE / 2;
}

/* The lanes whose segments start in a black cell, and cannot reach past its neighbours. */
INLINE vmask in_black_cells(const uint8_t *cells, const segment_plan *plan, float longest_squared,
                            adj_wrap wrap_u, adj_wrap wrap_v, size_t i) {
    vi column = vi_truncate(wrap(vf_load(plan->u + i), wrap_u) * (LIT_CELLS - 0.01f)),
       row = vi_truncate(wrap(vf_load(plan->v + i), wrap_v) * (LIT_CELLS - 0.01f));
    int32_t places[LANES];
    vf loaded[4], words[4], count = vf_load(plan->count + i);
    store_indices(places, row * LIT_CELLS + column);
    load_fours(cells, 1, places, loaded);
    transpose_fours(loaded, words);
    return mask_without(
        vf_less(vf_load(plan->size_squared + i) * count * count, vf_splat(longest_squared)),
        vi_negative(vi_shift_up((vi)words[0], 31)));
}

/* Neighbours may be on different levels, so each fragment fetches its own two ends. */
INLINE void prefetch_ends(const char *texels, ptrdiff_t size, const int32_t *first,
                          const int32_t *last) {
    UNROLL
    for (size_t lane = 0; lane < LANES; lane++) {
        __builtin_prefetch(texels + size * first[lane]);
        __builtin_prefetch(texels + size * last[lane]);
    }
}

INLINE void prefetch_segments(const adj_texture *t, const taps *segments, int32_t count, size_t i) {
    const int32_t *first = segments[0].above + i, *last = segments[count - 1].below + i;
    if (texel_bytes(t) == sizeof(wide_texel))
        prefetch_ends(t->texels, sizeof(wide_texel), first, last);
    else
        prefetch_ends(t->texels, sizeof(int32_t), first, last);
}

typedef struct one_level_request {
    const fragment_list *fragments;
    const interpolants *interpolated;
    const adj_map *map;
    sampling how;
    const adj_texture *emissive; /* has the same taps and black cells; or NULL */
} one_level_request;

/* Here a regular map repeats, and both its sides are powers of two. */
INLINE void place_one_level_vectors(one_level_request r, const segment_plan *plan, bool regular,
                                    one_level_taps *restrict out) {
    const adj_texture *t = r.map->texture;
    float half_cell = (float)min_i(t->width[0], t->height[0]) / (2 * LIT_CELLS);
    float longest_squared = half_cell * half_cell * r.how.footprint_scale;
    int32_t full_width = t->width[0], full_height = t->height[0], last_level = t->last_level;
    adj_wrap wrap_u = regular ? ADJ_WRAP_REPEAT : t->wrap_u,
             wrap_v = regular ? ADJ_WRAP_REPEAT : t->wrap_v;
    bool prefetches = full_width * full_height > CACHED_TEXELS;
    FOR_EACH_VECTOR (i, r.fragments->count) {
        bool wants_emission = r.emissive;
        if (r.emissive) {
            vmask black =
                in_black_cells(r.emissive->lit_cells, plan, longest_squared, wrap_u, wrap_v, i);
            out->black[i / LANES] = mask_bits(black);
            wants_emission = !mask_all(black);
        }
        vi level = dithered_level(last_level, vf_load(plan->size_squared + i) * ONE_LEVEL_SIZE,
                                  vf_load(r.fragments->x + i), vf_load(r.fragments->y + i));
        vi width = vi_max(halved(vf_splat(1), full_width, level), vi_splat(1)),
           height = vi_max(halved(vf_splat(1), full_height, level), vi_splat(1));
        segment_walk across = start_walk(vf_load(plan->u + i), vf_load(plan->du + i), width),
                     down = start_walk(vf_load(plan->v + i), vf_load(plan->dv + i), height);
        vi start = vi_lookup16(t->start, level),
           weight = vi_round(vf_load(plan->weight + i) * WEIGHT_ONE),
           left = vi_truncate(vf_load(plan->count + i));
        int32_t segment = 0;
        for (bool more = true; more; segment++) {
            place_taps(start, width + 2, take_step(&across, segment, regular, wrap_u),
                       take_step(&down, segment, regular, wrap_v), weight, &out->segments[segment],
                       i);
            left -= 1;
            vmask wanted = vi_less(vi_splat(0), left);
            weight = vi_select(wanted, weight, vi_splat(0));
            more = mask_any(wanted);
        }
        out->counts[i / LANES] = segment;
        if (prefetches) prefetch_segments(t, out->segments, segment, i);
        if (prefetches && wants_emission) prefetch_segments(r.emissive, out->segments, segment, i);
    }
}

__attribute__((noinline)) static void place_one_level(const one_level_request *r,
                                                      one_level_taps *restrict out) {
    const adj_texture *t = r->map->texture;
    assert(r->how.max_segments <= MOST_SEGMENTS);
    segment_plan plan;
    plan_segments(r->interpolated, r->fragments->count, r->map, r->how, ONE_LEVEL_SPACING, &plan);
    if (t->wrap_u == ADJ_WRAP_REPEAT && t->wrap_v == ADJ_WRAP_REPEAT &&
        count_bits((uint32_t)(t->width[0] * t->height[0])) == 1)
        place_one_level_vectors(*r, &plan, true, out);
    else
        place_one_level_vectors(*r, &plan, false, out);
}

#endif
