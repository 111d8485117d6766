/* Filter. In: for each fragment, where its four texels are on one or two levels, and their weights.
 * Out: their weighted sums, in 16-bit fixed point with weights that add up to exactly one.
 *
 * Addresses for a whole batch are worked out first, so that the loads can all be under way
 * together. */
#ifndef ADJ_SHADE_FILTER_H
#define ADJ_SHADE_FILTER_H

#include "core/objects/texture.h"
#include "core/state/vectors.h"

enum { RED = 1, GREEN = 2, BLUE = 4, ALPHA = 8, RGB = RED | GREEN | BLUE };
enum { TEXEL_ONE = 1 << 16 };

/* A bilinear tap for each fragment: where its upper and lower pair of texels are, and for the left
 * and the right column the weights of both, one in each half. */
typedef struct taps {
    alignas(64) int_stream above, below;
    int_stream weights[2];
} taps;

/* Shares a column's weight between its upper and lower texel, a half each. */
INLINE vi share_down(vi weight, vi y) {
    vi lower = vi_scale(weight, y);
    return (weight - lower) | vi_shift_up(lower, 16);
}

/* (x, y) is in 16.16 texels from the centre of the one at `start`. */
INLINE void place_taps(vi start, vi stride, vi x, vi y, vi weight, taps *out, size_t i) {
    vi above = start + halves_dot(y >> 16, stride) + (x >> 16);
    vi right = vi_scale(weight, x);
    vi_store(out->above + i, above);
    vi_store(out->below + i, above + stride);
    vi_store(out->weights[0] + i, share_down(weight - right, y));
    vi_store(out->weights[1] + i, share_down(right, y));
}

/* Each sum holds one fragment's four channels side by side, until all are transposed at the end. */
INLINE void weigh_wide_texels(const vf above[4], const vf below[4], const taps *t, size_t i,
                              vi sums[4]) {
    UNROLL
    for (int column = 0; column < 2; column++) {
        vi weights = in_register(vi_load(t->weights[column] + i));
        UNROLL
        for (int lane = 0; lane < 4; lane++)
            sums[lane] += halves_dot(halves_zip((vi)above[lane], (vi)below[lane], column),
                                     vi_spread(weights, lane));
    }
}

INLINE void add_wide_taps(const wide_texel *texels, const taps *t, size_t i, vi sums[4]) {
    vf above[4], below[4];
    load_fours(texels, sizeof *texels, t->above + i, above);
    load_fours(texels, sizeof *texels, t->below + i, below);
    weigh_wide_texels(above, below, t, i, sums);
}

/* For a vector whose taps are all on one level, where rows are `stride` texels apart. */
INLINE void add_wide_taps_on_level(const wide_texel *texels, int32_t stride, const taps *t,
                                   size_t i, vi sums[4]) {
    vf above[4], below[4];
    load_fours(texels, sizeof *texels, t->above + i, above);
    load_fours(texels + stride, sizeof *texels, t->above + i, below);
    weigh_wide_texels(above, below, t, i, sums);
}

INLINE void filter_wide(const wide_texel *texels, const taps *levels, bool both, size_t i,
                        vi out[4]) {
    vi sums[4] = {{0}};
    add_wide_taps(texels, &levels[0], i, sums);
    if (both) add_wide_taps(texels, &levels[1], i, sums);
    transpose_fours((const vf *)sums, (vf *)out);
}

enum { COMBINED_WHITE = 255 * 255 / 2 };

/* The first `channels` of them. Each word comes to hold two channels of a column's two texels. */
INLINE void add_combined_taps(const combined_texel *texels, const taps *t, size_t i, int channels,
                              vi sums[COMBINED_CHANNELS]) {
    vf above[4], below[4];
    load_fours(texels, sizeof *texels, t->above + i, above);
    load_fours(texels, sizeof *texels, t->below + i, below);
    UNROLL
    for (int column = 0; column < 2; column++) {
        vf zipped[4], words[4];
        UNROLL
        for (int k = 0; k < 4; k++) zipped[k] = (vf)halves_zip((vi)above[k], (vi)below[k], column);
        transpose_fours(zipped, words);
        UNROLL
        for (int c = 0; c < channels; c++) {
            vi pair = c % 2 ? halves_shift_down((vi)words[c / 2], 8)
                            : (vi)words[c / 2] & halves_splat(0xff);
            if (c < 3) pair = halves_shift_down(halves_multiply(pair, pair), 1);
            sums[c] += halves_dot(pair, vi_load(t->weights[column] + i));
        }
    }
}

/* Widens each texel as it goes, so the sums are those that wide texels would give. */
INLINE void add_narrow_taps(const int32_t *texels, const taps *t, size_t i, int channels, bool srgb,
                            vi sums[4]) {
    vi above[2], below[2];
    vi_load_pairs(texels, t->above + i, above);
    vi_load_pairs(texels, t->below + i, below);
    UNROLL
    for (int column = 0; column < 2; column++) {
        vi halves[2] = {halves_join(above[column], below[column]),
                        vi_shift_down(above[column], 16) | (below[column] & ~0xffff)};
        UNROLL
        for (int c = 0; c < 4; c++) {
            if (!(channels >> c & 1)) continue;
            vi top_byte =
                c % 2 ? halves[c / 2] & halves_splat(0xff00) : halves_shift_up(halves[c / 2], 8);
            sums[c] +=
                halves_dot(srgb && c < 3 ? decode_srgb(top_byte) : halves_shift_down(top_byte, 1),
                           vi_load(t->weights[column] + i));
        }
    }
}

#endif
