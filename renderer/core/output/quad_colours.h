/* In: a batch of the quad shader. Out: its finished pixels; or, in a quad that has translucent
 * layers, its light blended under those in front. */
#ifndef OUTPUT_QUAD_COLOURS_H
#define OUTPUT_QUAD_COLOURS_H

#include "composite.h"
#include "core/shade/quad_batch.h"
#include "encode.h"

/* The vectors of a quad go the same way, so that the bytes do not depend on their width. */
INLINE bool quad_has_layers(const tile_samples *s, size_t pixel) {
    int32_t any = 0;
    UNROLL
    for (size_t k = 0; k < QUAD_PIXELS / LANES; k++)
        any |= s->layer_counts[pixel / QUAD_PIXELS * (QUAD_PIXELS / LANES) + k];
    return any;
}

static void clear_layered_quads(const tile_samples *s, sample_light *light) {
    for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES) {
        if (!quad_has_layers(s, pixel)) continue;
        store_planes(light->display, pixel, v3_grey(vf_splat(0)));
        vf_store(light->transmittance[0] + pixel, vf_splat(1));
    }
}

/* What takes each channel's sum of taps to its colour; with no texture, each sum is 1. */
INLINE void find_colour_scales(const quad_draw *d, float scales[4]) {
    const adj_texture *t = d->map ? d->map->texture : NULL;
    for (int c = 0; c < 4; c++) {
        float white = !t                           ? 1.0f / WEIGHT_ONE
                      : t->kind == TEXELS_COMBINED ? (c < 3 ? COMBINED_WHITE : 1.0f / WEIGHT_ONE)
                      : c < 3 && !t->linear        ? SRGB_WHITE
                                                   : LINEAR_WHITE;
        scales[c] = max_f(d->draw->base_colour[c], 0) * (1.0f / WEIGHT_ONE / white);
    }
}

INLINE void filter_quad_vector(const adj_texture *t, texel_kind kind, bool is_stepped,
                               const quad_batch *b, size_t k, vi sums[COMBINED_CHANNELS]) {
    bool both = b->two_levels >> k & 1;
    size_t i = k * LANES;
    if (kind == TEXELS_WIDE && is_stepped) {
        add_wide_taps_on_level(t->texels, b->strides[0][k], &b->levels[0], i, sums);
        if (both) add_wide_taps_on_level(t->texels, b->strides[1][k], &b->levels[1], i, sums);
        transpose_fours((const vf *)sums, (vf *)sums);
    } else if (kind == TEXELS_WIDE) {
        filter_wide(t->texels, b->levels, both, i, sums);
    } else if (kind == TEXELS_COMBINED) {
        add_combined_taps(t->texels, &b->levels[0], i, 3, sums);
        if (both) add_combined_taps(t->texels, &b->levels[1], i, 3, sums);
        sums[3] = vi_splat(1);
    } else {
        for (int level = 0; level <= both; level++)
            add_narrow_taps(t->texels, &b->levels[level], i, RGB | ALPHA, !t->linear, sums);
    }
}

/* The texels of a later batch. */
typedef struct texels_ahead {
    const char *texels;
    ptrdiff_t texel_bytes;
    const taps *levels;
} texels_ahead;

/* On the finer level each pixel may have cache lines of its own. On the coarser, which has a
 * quarter of the texels, the corners of two rows of pixels are enough. */
INLINE void prefetch_vector(texels_ahead ahead, size_t i) {
    const taps *fine = ahead.levels, *coarse = fine + 1;
    UNROLL
    for (size_t lane = 0; lane < LANES; lane++) {
        __builtin_prefetch(ahead.texels + ahead.texel_bytes * fine->above[i + lane]);
        if ((lane + lane / QUAD) % 2 || lane % 8 >= QUAD)
            __builtin_prefetch(ahead.texels + ahead.texel_bytes * fine->below[i + lane]);
        if (lane % QUAD == 0 || lane % QUAD == QUAD - 1)
            __builtin_prefetch(ahead.texels +
                               ahead.texel_bytes *
                                   (lane / QUAD % 2 ? coarse->below : coarse->above)[i + lane]);
    }
}

INLINE void colour_vectors(const adj_texture *restrict t, texel_kind kind, bool is_stepped,
                           texels_ahead ahead, quad_batch *restrict b) {
    bool has_colours = b->draw.has_colours, has_alpha = b->draw.draw->translucent;
    float scales[4];
    find_colour_scales(&b->draw, scales);
    for (size_t k = 0, count = b->count; k < count; k++) {
        vi sums[COMBINED_CHANNELS] = {{0}};
        if (t) prefetch_vector(ahead, k * LANES);
        if (t) filter_quad_vector(t, kind, is_stepped, b, k, sums);
        vf light = vf_load(b->light + k * LANES), values[4];
        UNROLL
        for (int c = 0; c < 4; c++) {
            values[c] = t ? vf_from_int(sums[c]) * scales[c] : vf_splat(scales[c]);
            if (c < 3) values[c] *= light;
        }
        if (__builtin_expect(has_colours, 0)) {
            UNROLL
            for (int c = 0; c < 4; c++)
                if (c < 3 || has_alpha) values[c] *= vf_load(b->colour[c] + k * LANES);
        }
        UNROLL
        for (int c = 0; c < 4; c++) vf_store(b->colour[c] + k * LANES, values[c]);
    }
}

/* Sets the batch's colour to all that it shows, and meanwhile fetches the texels of the next. */
__attribute__((noinline)) static void colour_quad_batch(quad_batch *restrict b,
                                                        const quad_batch *next) {
    if (!b->draw.map) {
        colour_vectors(NULL, TEXELS_WIDE, false, (texels_ahead){0}, b);
        return;
    }
    const adj_texture *t = b->draw.map->texture;
    if (!t) __builtin_unreachable();
    if (!next->count || !next->draw.map || texel_bytes(next->draw.map->texture) != texel_bytes(t))
        next = b;
    const char *later = next->draw.map->texture->texels;
    texels_ahead wide = {later, sizeof(wide_texel), next->levels};
    if (t->kind == TEXELS_WIDE && b->is_stepped)
        colour_vectors(t, TEXELS_WIDE, true, wide, b);
    else if (t->kind == TEXELS_WIDE)
        colour_vectors(t, TEXELS_WIDE, false, wide, b);
    else if (t->kind == TEXELS_COMBINED)
        colour_vectors(t, TEXELS_COMBINED, false, wide, b);
    else
        colour_vectors(t, TEXELS_NARROW, false,
                       (texels_ahead){later, sizeof(int32_t), next->levels}, b);
}

INLINE void blend_quad_vector(const quad_batch *b, size_t k, vf alpha, sample_light *to) {
    size_t pixel = b->pixels[k];
    if (b->lanes[k] != ALL_LANES) alpha = vf_if(mask_from_bits(b->lanes[k]), alpha);
    vf clear = vf_load(to->transmittance[0] + pixel), weight = clear * alpha;
    store_planes(to->display, pixel,
                 v3_add(load_planes(to->display, pixel, true),
                        v3_scale(v3_load(b->colour, k * LANES), weight)));
    vf_store(to->transmittance[0] + pixel, clear - weight);
}

__attribute__((noinline)) static void blend_quad_batch(const quad_batch *restrict b,
                                                       sample_light *restrict to) {
    for (size_t k = 0; k < b->count; k++)
        blend_quad_vector(b, k, vf_saturate(vf_load(b->colour[3] + k * LANES)), to);
}

/* Each channel is encoded by a loop of its own, which is short enough to overlap its iterations. */
__attribute__((noinline)) static void encode_quad_batch(const tile *t, const tile_samples *s,
                                                        quad_batch *restrict b,
                                                        tile_light *restrict light) {
    encoder e = start_encoder(t);
    size_t count = b->count;
    for (size_t k = 0; s->layer_count && k < count; k++) {
        if (!quad_has_layers(s, b->pixels[k])) continue;
        blend_quad_vector(b, k, vf_splat(1), light->samples);
        b->lanes[k] = 0;
    }
    for (size_t c = 0; c < 3; c++)
        FOR_EACH_VECTOR (i, count * LANES)
            vf_store(b->colour[c] + i,
                     steps_in_channel(e, vf_min(vf_load(b->colour[c] + i), vf_splat(1))));
    const float *low = b->colour[e.blue_first ? 2 : 0], *high = b->colour[e.blue_first ? 0 : 2];
    e.blue_first = false;
    for (size_t k = 0; k < count; k++) {
        size_t pixel = b->pixels[k], i = k * LANES;
        vi packed = pack_opaque_steps(
            e, pixel, (v3){vf_load(low + i), vf_load(b->colour[1] + i), vf_load(high + i)});
        if (b->lanes[k] != ALL_LANES)
            packed =
                vi_select(mask_from_bits(b->lanes[k]), packed, load_pixels(light->pixels, pixel));
        store_pixels(light->pixels, pixel, packed);
    }
}

#endif
