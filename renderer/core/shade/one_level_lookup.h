/* Sampling on one mip level, a shortcut. In: a material's maps and a batch. Out: their filtered
 * texels.
 *
 * All of a fragment's segments are summed as integers, and converted once. */
#ifndef SHADE_ONE_LEVEL_LOOKUP_H
#define SHADE_ONE_LEVEL_LOOKUP_H

#include "one_level_taps.h"
#include "texture_lookup.h"

INLINE bool skips_black(const lookup *l) {
    return l->slot == MAP_EMISSIVE && l->map->texture->has_black_cells;
}

INLINE void add_segment_taps(const void *texels, texel_kind kind, const taps *t, size_t i,
                             int channels, bool srgb, vi sums[4]) {
    if (kind == TEXELS_WIDE)
        add_wide_taps(texels, t, i, sums);
    else
        add_narrow_taps(texels, t, i, channels, srgb, sums);
}

INLINE void sum_segments(const one_level_taps *placed, size_t count, const lookup *l,
                         texel_kind kind, int channels, bool srgb) {
    const void *texels = l->map->texture->texels;
    stream *out = l->out;
    float scales[4];
    scale_to_floats(l, srgb, scales);
    bool may_be_black = skips_black(l);
    FOR_EACH_VECTOR (i, count) {
        if (may_be_black && placed->black[i / LANES] == ALL_LANES) {
            UNROLL
            for (int c = 0; c < 4; c++) vf_store(out[c] + i, vf_splat(0));
            continue;
        }
        int32_t segments = placed->counts[i / LANES];
        vi sums[4] = {{0}};
        add_segment_taps(texels, kind, &placed->segments[0], i, channels, srgb, sums);
        for (int32_t k = 1; k < segments; k++)
            add_segment_taps(texels, kind, &placed->segments[k], i, channels, srgb, sums);
        if (kind == TEXELS_WIDE) transpose_fours((const vf *)sums, (vf *)sums);
        if (may_be_black) {
            UNROLL
            for (int c = 0; c < 4; c++)
                sums[c] = vi_if(mask_from_bits(~placed->black[i / LANES]), sums[c]);
        }
        UNROLL
        for (int c = 0; c < 4; c++)
            if (channels >> c & 1) vf_store(out[c] + i, vf_from_int(sums[c]) * scales[c]);
    }
}

static void sum_map(const one_level_taps *placed, size_t count, const lookup *l) {
    const adj_texture *t = l->map->texture;
    if (t->kind == TEXELS_WIDE)
        sum_segments(placed, count, l, TEXELS_WIDE, RGB | ALPHA, true);
    else if (!t->linear)
        sum_segments(placed, count, l, TEXELS_NARROW, l->channels, true);
    else if (l->channels & ALPHA)
        sum_segments(placed, count, l, TEXELS_NARROW, RGB | ALPHA, false);
    else
        sum_segments(placed, count, l, TEXELS_NARROW, RGB, false);
}

/* Each sum holds one fragment's even channels, or its odd ones, side by side. Colour is squared
 * only at the end, so it is filtered as its square root: a little darker at the sharpest edges, as
 * on a GPU without sRGB textures. */
INLINE void add_combined_bytes(const combined_texel *texels, const taps *t, size_t i, vi even[4],
                               vi odd[4]) {
    vf above[4], below[4];
    load_fours(texels, sizeof *texels, t->above + i, above);
    load_fours(texels, sizeof *texels, t->below + i, below);
    UNROLL
    for (int k = 0; k < 8; k++) {
        int lane = k / 2, column = k % 2;
        vi pairs = halves_zip((vi)above[lane], (vi)below[lane], column),
           weights = vi_spread(vi_load(t->weights[column] + i), lane);
        even[lane] += halves_dot(pairs & halves_splat(0xff), weights);
        odd[lane] += halves_dot(halves_shift_down(pairs, 8), weights);
    }
}

static void sum_combined(const one_level_taps *placed, size_t count, const combined_texel *texels,
                         const combined_outputs *to) {
    const combined_outputs out = *to;
    const float unit = 1.0f / 255 / WEIGHT_ONE;
    const float colour_scales[3] = {out.factors[0] * unit * unit, out.factors[1] * unit * unit,
                                    out.factors[2] * unit * unit};
    FOR_EACH_VECTOR (i, count) {
        vi sums[2][4] = {{{0}}};
        add_combined_bytes(texels, &placed->segments[0], i, sums[0], sums[1]);
        for (int32_t k = 1; k < placed->counts[i / LANES]; k++)
            add_combined_bytes(texels, &placed->segments[k], i, sums[0], sums[1]);
        vf channels[2][4];
        transpose_fours((const vf *)sums[0], channels[0]);
        transpose_fours((const vf *)sums[1], channels[1]);
        UNROLL
        for (int c = 0; c < COMBINED_CHANNELS; c++) {
            vf value = vf_from_int((vi)channels[c % 2][c / 2]);
            vf_store(out.streams[c] + i, c < 3 ? value * value * colour_scales[c] : value * unit);
        }
    }
}

/* For lookups that all have the same taps. */
static void sample_one_level(const fragment_list *f, const interpolants *in, const lookup *first,
                             const lookup *end, sampling how) {
    one_level_taps placed;
    alignas(64) stream discarded;
    one_level_request request = {f, in, first->map, how, NULL};
    for (const lookup *l = first; l < end; l++)
        if (skips_black(l)) request.emissive = l->map->texture;
    place_one_level(&request, &placed);
    for (const lookup *l = first; l < end;) {
        const adj_texture *t = l->map->texture;
        if (t->kind != TEXELS_COMBINED) {
            sum_map(&placed, f->count, l++);
            continue;
        }
        combined_outputs out;
        l = route_combined(l, end, f->count, discarded, &out);
        sum_combined(&placed, f->count, t->texels, &out);
    }
}

/* `mip_level` is set only for maps that take no shortcut. */
INLINE void sample_maps(const fragment_list *f, const interpolants *in, const lookup *lookups,
                        size_t lookup_count, sampling how, int_stream mip_level) {
    const lookup *last = lookups + lookup_count;
    for (const lookup *first = lookups, *end; first < last; first = end) {
        end = first + 1;
        while (end < last && same_taps(first->map, end->map)) end++;
        if (how.one_level && allows_one_level(first->map->texture))
            sample_one_level(f, in, first, end, how);
        else
            sample_alike_maps(in, f->count, first, end, how, mip_level);
    }
}

#endif
