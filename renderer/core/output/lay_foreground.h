/* In: a tile's foreground, and its finished surfaces and backdrop. Out: the one laid over the
 * other. */
#ifndef OUTPUT_LAY_FOREGROUND_H
#define OUTPUT_LAY_FOREGROUND_H

#include "encode.h"

/* A vector of pixels of a foreground_quad. */
typedef struct foreground_cover {
    v3 colour;
    vf clear;
} foreground_cover;

INLINE foreground_cover cover_in(const foreground_quad quads[QUADS_IN_TILE], size_t pixel) {
    const foreground_quad *q = &quads[pixel / QUAD_PIXELS];
    size_t i = pixel % QUAD_PIXELS;
    return (foreground_cover){
        {vf_load(q->colour[0] + i), vf_load(q->colour[1] + i), vf_load(q->colour[2] + i)},
        vf_load(q->clear + i)};
}

INLINE void store_cover(foreground_quad quads[QUADS_IN_TILE], size_t pixel,
                        foreground_cover cover) {
    foreground_quad *q = &quads[pixel / QUAD_PIXELS];
    size_t i = pixel % QUAD_PIXELS;
    vf_store(q->clear + i, cover.clear);
    vf_store(q->colour[0] + i, cover.colour.x);
    vf_store(q->colour[1] + i, cover.colour.y);
    vf_store(q->colour[2] + i, cover.colour.z);
}

static void clear_foreground(foreground *light) {
    for (foreground_quad *q = light->pixels; q < light->pixels + QUADS_IN_TILE; q++) {
        FOR_EACH_VECTOR (i, QUAD_PIXELS) vf_store(q->clear + i, vf_splat(1));
        memset(q->colour, 0, sizeof q->colour);
    }
    memset(light->split, 0, sizeof light->split);
}

/* The primitives that were left out of an all but opaque pixel are taken to be like the rest. */
static void close_opaque_pixels(foreground_quad *q) {
    FOR_EACH_VECTOR (i, QUAD_PIXELS) {
        vf clear = vf_load(q->clear + i),
           rest = vf_if(vf_less(clear, vf_splat(ALL_BUT_OPAQUE)), clear);
        vf_store(q->clear + i, clear - rest);
        for (int c = 0; c < 3; c++)
            vf_store(q->colour[c] + i, vf_load(q->colour[c] + i) * (1 + rest));
    }
}

static void finish_foreground(foreground *light) {
    for (size_t quad = 0; quad < QUADS_IN_TILE; quad++) {
        if (!light->split[quad]) {
            close_opaque_pixels(&light->pixels[quad]);
            continue;
        }
        const float *from[MAX_SAMPLES];
        for (int sample = 0; sample < MAX_SAMPLES; sample++) {
            close_opaque_pixels(&light->samples[sample][quad]);
            from[sample] = (const float *)&light->samples[sample][quad];
        }
        FOR_EACH_VECTOR (i, sizeof(foreground_quad) / sizeof(float))
            vf_store((float *)&light->pixels[quad] + i,
                     ((vf_load(from[0] + i) + vf_load(from[1] + i)) +
                      (vf_load(from[2] + i) + vf_load(from[3] + i))) *
                         0.25f);
    }
}

/* How much a sample of the surfaces counts in its pixel, where 1 is its usual share. */
INLINE vf weight_behind_foreground(const foreground *front, size_t pixel, int sample) {
    if (!front || !front->split[pixel / QUAD_PIXELS]) return vf_splat(1);
    vf mean = cover_in(front->pixels, pixel).clear;
    return vf_select(vf_less(vf_splat(0), mean),
                     cover_in(front->samples[sample], pixel).clear / mean, vf_splat(1));
}

/* Both are times their alpha, and as a screen shows them. The result is not, so `alpha` changes
 * too. */
INLINE v3 lay_cover_over(foreground_cover cover, v3 behind, vf *alpha) {
    v3 colour = v3_add(cover.colour, v3_scale(behind, cover.clear * *alpha));
    *alpha = 1 - cover.clear * (1 - *alpha);
    return v3_scale(colour, 1 / vf_max(*alpha, vf_splat(1e-6f)));
}

INLINE vi lay_foreground_over_pixels(const foreground *front, size_t pixel, bool blue_first,
                                     vi packed) {
    foreground_cover cover = cover_in(front->pixels, pixel);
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
static v3 lay_foreground_over_light(const foreground *front, size_t pixel, v3 light, vf *alpha) {
    foreground_cover cover = cover_in(front->pixels, pixel);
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
