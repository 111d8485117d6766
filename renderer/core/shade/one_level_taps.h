/* Tap placement on one mip level, a shortcut. In: a batch's footprints in a map. Out: the taps of
 * all its probes.
 *
 * Trilinear filtering blends two levels. Here each fragment takes one of them, by a dither, which
 * halves the taps (Pharr and others, "Filtering After Shading with Stochastic Texture Filtering",
 * 2024). Probes are spread as in footprint.h. */
#ifndef SHADE_ONE_LEVEL_TAPS_H
#define SHADE_ONE_LEVEL_TAPS_H

#include "tap_placement.h"

enum { MOST_PROBES = 16, CACHED_TEXELS = 512 * 512 /* a map no larger needs no prefetching */ };

/* Probes are half as far apart again as in footprint.h, and their squared size is this share of
 * what would close the gaps. Of the pairs that were tried, this was the quickest whose error
 * against supersampling was no larger. */
#define ONE_LEVEL_SPACING 1.5f
#define ONE_LEVEL_SIZE 0.7f

/* A vector's fragments all get as many taps as the one that needs most, and the spare ones have no
 * weight. */
typedef struct one_level_taps {
    taps probes[MOST_PROBES];
    int32_t counts[BATCH / LANES]; /* of probes, for each vector */
    uint32_t
        black[BATCH / LANES]; /* likewise, the lanes where an emissive map is known to be black */
} one_level_taps;

INLINE bool allows_one_level(const adj_texture *t) {
    return t->magnify == ADJ_FILTER_LINEAR && t->mipmap == ADJ_MIPMAP_LINEAR;
}

/* A float's bits are nearly its logarithm, and those of a squared size count 2^24 to a level. The
 * dither is the R2 sequence over the tile, and spans the quarter of the way between two levels that
 * is around the middle. */
INLINE vi dithered_level(const adj_texture *t, vf size_squared, vf x, vf y) {
    vi noise = vi_truncate(x * 49471 + y * 37345) & 0xffff;
    vi level = ((vi)vf_clamp(size_squared, 1, 0x1p32f) + (0x680000 - 0x3f800000) +
                vi_shift_up(noise, 6)) >>
               24;
    return vi_min(level, vi_splat(t->last_level));
}

/* One axis of a vector's probes. */
typedef struct probe_walk {
    vf first, step;            /* as texture coordinates */
    vf size;                   /* of the level, in 16.16 texels */
    vi position, stride, mask; /* for a regular map, likewise */
} probe_walk;

INLINE probe_walk start_walk(vf centre, vf step, vf probes, vi size) {
    probe_walk w = {.step = vf_clamp(step, -0.5f, 0.5f),
                    .size = vf_from_int(size * TEXEL_ONE),
                    .mask = size * TEXEL_ONE - 1};
    w.first = centre - w.step * (0.5f * probes - 0.5f);
    w.position = vi_truncate(wrap(w.first, ADJ_WRAP_REPEAT) * w.size);
    w.stride = vi_truncate(w.step * w.size);
    return w;
}

/* Where the next probe is, from the centre of the border texel. */
INLINE vi take_step(probe_walk *w, int32_t probe, bool regular, adj_wrap mode) {
    if (!regular)
        return vi_truncate(wrap(w->first + w->step * (float)probe, mode) * w->size) + TEXEL_ONE / 2;
    vi position = w->position & w->mask;
    w->position = position + w->stride;
    return position + TEXEL_ONE / 2;
}

/* A footprint counts only if it cannot reach past its cell's neighbours. */
INLINE vmask in_black_cells(const adj_texture *t, const footprint *f) {
    float half_cell = (float)min_i(t->width[0], t->height[0]) / (2 * LIT_CELLS);
    vi column = vi_truncate(wrap(f->u, t->wrap_u) * (LIT_CELLS - 0.01f)),
       row = vi_truncate(wrap(f->v, t->wrap_v) * (LIT_CELLS - 0.01f));
    vi cells = row * LIT_CELLS + column, words = vi_gather(t->lit_cells, cells >> 2);
    vi byte = vi_select(vi_negative(vi_shift_up(cells, 30)), words >> 16, words);
    byte = vi_select(vi_negative(vi_shift_up(cells, 31)), byte >> 8, byte);
    return mask_and(
        vi_equal(byte & 1, vi_splat(0)),
        vf_less(vf_max(f->across_squared, f->down_squared), vf_splat(half_cell * half_cell)));
}

/* Neighbours may be on different levels, so each fragment fetches its own two ends. */
INLINE void prefetch_probes(const adj_texture *t, const one_level_taps *placed, size_t i) {
    const char *texels = t->texels;
    const taps *first = placed->probes, *last = first + placed->counts[i / LANES] - 1;
    size_t size = texel_bytes(t);
    UNROLL
    for (size_t lane = 0; lane < LANES; lane++) {
        __builtin_prefetch(texels + size * (uint32_t)first->above[i + lane]);
        __builtin_prefetch(texels + size * (uint32_t)last->below[i + lane]);
    }
}

typedef struct one_level_request {
    const fragment_list *fragments;
    const interpolants *interpolated;
    const adj_map *map;
    sampling how;
    const adj_texture *emissive; /* has the same taps and black cells; or NULL */
} one_level_request;

/* Here a regular map repeats, and both its sides are powers of two. */
INLINE void place_one_level_vectors(one_level_request r, bool regular,
                                    one_level_taps *restrict out) {
    const adj_texture *t = r.map->texture;
    bool transformed = is_transformed(r.map);
    float texels = (float)t->width[0] * (float)t->height[0], scale = r.how.footprint_scale,
          limit = (float)max_u(r.how.max_probes, 1);
    FOR_EACH_VECTOR (i, r.fragments->count) {
        footprint f = find_footprint(r.interpolated, r.map, transformed, false, i);
        probe_line line = line_up_probes(&f, texels, scale, ONE_LEVEL_SPACING, limit);
        vi level = dithered_level(t, line.size_squared * ONE_LEVEL_SIZE,
                                  vf_load(r.fragments->x + i), vf_load(r.fragments->y + i));
        vi width = vi_max(halved(vf_splat(1), t->width[0], level), vi_splat(1)),
           height = vi_max(halved(vf_splat(1), t->height[0], level), vi_splat(1));
        probe_walk across = start_walk(f.u, line.du, line.count, width),
                   down = start_walk(f.v, line.dv, line.count, height);
        vi start = vi_lookup16(t->start, level), weight = vi_round(line.share * WEIGHT_ONE),
           left = vi_truncate(line.count);
        int32_t probe = 0;
        for (bool more = true; more; probe++) {
            place_taps(start, width + 2, take_step(&across, probe, regular, t->wrap_u),
                       take_step(&down, probe, regular, t->wrap_v), weight, &out->probes[probe], i);
            left -= 1;
            vmask wanted = vi_less(vi_splat(0), left);
            weight = vi_select(wanted, weight, vi_splat(0));
            more = mask_any(wanted);
        }
        out->counts[i / LANES] = probe;
        if (t->width[0] * t->height[0] > CACHED_TEXELS) prefetch_probes(t, out, i);
        if (!r.emissive) continue;
        vmask black = in_black_cells(r.emissive, &f);
        out->black[i / LANES] = mask_bits(black);
        if (!mask_all(black)) prefetch_probes(r.emissive, out, i);
    }
}

__attribute__((noinline)) static void place_one_level(const one_level_request *r,
                                                      one_level_taps *restrict out) {
    const adj_texture *t = r->map->texture;
    assert(r->how.max_probes <= MOST_PROBES);
    if (t->wrap_u == ADJ_WRAP_REPEAT && t->wrap_v == ADJ_WRAP_REPEAT &&
        count_bits((uint32_t)(t->width[0] * t->height[0])) == 1)
        place_one_level_vectors(*r, true, out);
    else
        place_one_level_vectors(*r, false, out);
}

#endif
