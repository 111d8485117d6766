/* Backdrop. Out: what lies behind a tile's surfaces: a colour with a vignette, or the environment.
 */
#ifndef ADJ_OUTPUT_BACKDROP_H
#define ADJ_OUTPUT_BACKDROP_H

#include "composite.h"
#include "core/shade/environment_lookup.h"
#include "encode.h"

INLINE bool shows_environment(const pass *p) {
    return p->frame->backdrop.show_environment && p->frame->environment;
}

INLINE bool backdrop_is_flat(const pass *p) {
    return !p->frame->dither && p->frame->backdrop.vignette == 0 && !shows_environment(p);
}

/* The environment behind a batch's worth of a tile's pixels. */
typedef struct sky_pixels {
    alignas(64) stream light[3];
    stream shown[3]; /* tone mapped, or clamped */
} sky_pixels;

static void look_at_environment(const tile *t, size_t first, sky_pixels *out) {
    const pass *p = t->pass;
    tile_rays rays = rays_of_tile(t);
    alignas(64) stream directions[3];
    FOR_EACH_VECTOR (i, BATCH)
        v3_store(directions, i, ray_at(&rays, pixel_x(first + i), pixel_y(first + i)));
    sample_environment_level(p->frame->environment, 0, directions, BATCH, out->light);
    FOR_EACH_VECTOR (i, BATCH) {
        v3 light = v3_finite_light(v3_scale(v3_load(out->light, i), vf_splat(p->exposure)));
        v3_store(out->light, i, light);
        v3_store(out->shown, i,
                 p->tone_maps ? tone_map(p->frame->tone_curve, light) : v3_saturate(light));
    }
}

/* What a tile keeps from one vector of its backdrop to the next. */
typedef struct backdrop {
    const tile *tile;
    sky_pixels *sky;
    encoder encoder;
    bool environment;
    size_t sky_batch; /* which of the tile's batches that holds */
    float alpha, vignette;
    float scale[2], middle[2]; /* from the tile's pixels to -1..1 across the screen */
    v3 steps;                  /* the colour, encoded */
} backdrop;

INLINE backdrop start_backdrop(const tile *t, sky_pixels *sky) {
    const pass *p = t->pass;
    const adj_backdrop *wanted = &p->frame->backdrop;
    bool environment = shows_environment(p);
    float alpha = environment ? 1 : clamp_f(wanted->colour[3], 0, 1);
    float across = 2 / (float)p->width, down = 2 / (float)p->height;
    return (backdrop){
        .tile = t,
        .sky = sky,
        .encoder = start_encoder(t),
        .environment = environment,
        .sky_batch = SIZE_MAX,
        .alpha = alpha,
        .vignette = clamp_f(wanted->vignette, 0, 1),
        .scale = {across, down},
        .middle = {middle_x(t) * across / SUBPIXELS, middle_y(t) * down / SUBPIXELS},
        .steps = encode_colour(alpha > 0 ? v3_splat(wanted->colour) : v3_grey(vf_splat(0))),
    };
}

/* A factor on the encoded colour, so that the bare backdrop needs no encoding at each pixel. */
INLINE vf vignette_at(const backdrop *b, size_t pixel) {
    if (b->vignette == 0) return vf_splat(1);
    vf x = pixel_x(pixel) * b->scale[0] + b->middle[0];
    vf y = pixel_y(pixel) * b->scale[1] + b->middle[1];
    vf inside = 2 - x * x - y * y;
    return (1 - b->vignette) + b->vignette / 4 * inside * inside;
}

/* As it is shown where nothing covers it. */
INLINE v3 backdrop_colour(backdrop *b, size_t pixel) {
    if (b->environment && b->sky_batch != pixel / BATCH) {
        b->sky_batch = pixel / BATCH;
        look_at_environment(b->tile, pixel / BATCH * BATCH, b->sky);
    }
    return b->environment ? v3_load(b->sky->shown, pixel % BATCH)
                          : v3_saturate(v3_splat(b->tile->pass->frame->backdrop.colour));
}

INLINE vi bare_backdrop(backdrop *b, size_t pixel) {
    v3 steps = b->environment ? encode_colour(backdrop_colour(b, pixel)) : b->steps;
    return pack_steps(b->encoder, pixel, v3_scale(steps, vignette_at(b, pixel)),
                      vf_splat(b->alpha));
}

#endif
