/* In: a tile's splats, and its finished surfaces and backdrop. Out: the one laid over the other. */
#ifndef ADJ_OUTPUT_OVER_SPLATS_H
#define ADJ_OUTPUT_OVER_SPLATS_H

#include "encode.h"

/* A vector of pixels of a splat_quad. */
typedef struct splat_cover {
    v3 colour;
    vf clear;
} splat_cover;

INLINE splat_cover cover_in(const splat_quad quads[QUADS_IN_TILE], size_t pixel) {
    const splat_quad *q = &quads[pixel / QUAD_PIXELS];
    size_t i = pixel % QUAD_PIXELS;
    return (splat_cover){
        {vf_load(q->colour[0] + i), vf_load(q->colour[1] + i), vf_load(q->colour[2] + i)},
        vf_load(q->clear + i)};
}

INLINE void store_cover(splat_quad quads[QUADS_IN_TILE], size_t pixel, splat_cover cover) {
    splat_quad *q = &quads[pixel / QUAD_PIXELS];
    size_t i = pixel % QUAD_PIXELS;
    vf_store(q->clear + i, cover.clear);
    vf_store(q->colour[0] + i, cover.colour.x);
    vf_store(q->colour[1] + i, cover.colour.y);
    vf_store(q->colour[2] + i, cover.colour.z);
}

/* How much a sample of the surfaces counts in its pixel, where 1 is its usual share. */
INLINE vf weight_behind_splats(const splat_light *splats, size_t pixel, int sample) {
    if (!splats || !splats->split[pixel / QUAD_PIXELS]) return vf_splat(1);
    vf mean = cover_in(splats->pixels, pixel).clear;
    return vf_select(vf_less(vf_splat(0), mean),
                     cover_in(splats->samples[sample], pixel).clear / mean, vf_splat(1));
}

/* Both are times their alpha, and as a screen shows them. The result is not, so `alpha` changes
 * too. */
INLINE v3 lay_cover_over(splat_cover cover, v3 behind, vf *alpha) {
    v3 colour = v3_add(cover.colour, v3_scale(behind, cover.clear * *alpha));
    *alpha = 1 - cover.clear * (1 - *alpha);
    return v3_scale(colour, 1 / vf_max(*alpha, vf_splat(1e-6f)));
}

INLINE vi lay_splats_over_pixels(const splat_light *splats, size_t pixel, bool blue_first,
                                 vi packed) {
    splat_cover cover = cover_in(splats->pixels, pixel);
    if (blue_first) cover.colour = (v3){cover.colour.z, cover.colour.y, cover.colour.x};
    cover.colour = v3_scale(cover.colour, vf_splat(255));
    vf alpha = vf_from_int(vi_shift_down(packed, 24)) / 255;
    v3 steps = lay_cover_over(cover,
                              (v3){vf_from_int(packed & 255), vf_from_int(packed >> 8 & 255),
                                   vf_from_int(packed >> 16 & 255)},
                              &alpha);
    steps = (v3){vf_clamp(steps.x, 0, 255), vf_clamp(steps.y, 0, 255), vf_clamp(steps.z, 0, 255)};
    return vi_select(vf_equal(cover.clear, vf_splat(1)), packed,
                     pack_steps((encoder){.dither = false}, pixel, steps, alpha));
}

INLINE vf linear_from_shown(vf x) {
    vf curve = vf_exp2(2.4f * vf_log2((vf_saturate(x) + 0.055f) / 1.055f));
    return vf_select(vf_less(x, vf_splat(0.04045f)), x / 12.92f, curve);
}

INLINE v3 light_from_shown(v3 c) {
    return (v3){linear_from_shown(c.x), linear_from_shown(c.y), linear_from_shown(c.z)};
}

/* The same for linear light that is times its alpha. What it has above 1 is only dimmed. */
static v3 lay_splats_over_light(const splat_light *splats, size_t pixel, v3 light, vf *alpha) {
    splat_cover cover = cover_in(splats->pixels, pixel);
    vf before = *alpha;
    v3 straight = v3_scale(light, 1 / vf_max(before, vf_splat(1e-6f)));
    v3 mixed = light_from_shown(
        lay_cover_over(cover, v3_scale(encode_colour(straight), vf_splat(1.0f / 255)), alpha));
    v3 excess = v3_scale(v3_sub(straight, v3_saturate(straight)), before * cover.clear);
    vmask untouched = vf_equal(cover.clear, vf_splat(1));
    *alpha = vf_select(untouched, before, *alpha);
    return v3_select(untouched, light, v3_add(v3_scale(mixed, *alpha), excess));
}

#endif
