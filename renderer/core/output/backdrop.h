/* Backdrop. Out: what lies behind a tile's surfaces: a colour with a vignette, or the environment.
 */
#ifndef ADJ_OUTPUT_BACKDROP_H
#define ADJ_OUTPUT_BACKDROP_H

#include "composite.h"
#include "core/shade/environment_lookup.h"
#include "lattice.h"

INLINE bool shows_environment(const pass *p) {
    return p->frame->backdrop.show_environment && p->frame->environment;
}

INLINE bool backdrop_is_flat(const pass *p) {
    return !p->inputs->floor.alphas && !p->frame->dither && p->frame->backdrop.vignette == 0 &&
           !shows_environment(p);
}

/* Where a tile's backdrop is worked out, if it varies. */
typedef struct backdrop_memory {
    alignas(64) stream light[3]; /* the environment behind a batch's worth of pixels */
    stream shown[3];             /* tone mapped, or clamped */
    lattice lattice;             /* in their place, as a shortcut */
    bool has_lattice;
} backdrop_memory;

static void look_at_environment(const tile *t, size_t first, backdrop_memory *out) {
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
    backdrop_memory *sky;
    encoder encoder;
    bool environment, on_lattice;
    size_t sky_batch; /* which of the tile's batches that holds */
    float alpha, vignette;
    float scale[2], middle[2]; /* from the tile's pixels to -1..1 across the screen */
    v3 steps;                  /* the colour, encoded */
} backdrop;

INLINE backdrop start_backdrop(const tile *t, backdrop_memory *sky) {
    const pass *p = t->pass;
    const adj_backdrop *wanted = &p->frame->backdrop;
    bool environment = shows_environment(p);
    float alpha = environment ? 1 : clamp_f(wanted->colour[3], 0, 1);
    float across = 2 / (float)p->width, down = 2 / (float)p->height;
    sky->has_lattice = false;
    return (backdrop){
        .tile = t,
        .sky = sky,
        .encoder = start_encoder(t),
        .environment = environment,
        .on_lattice = p->backdrop_on_lattice &&
                      (environment || wanted->vignette > 0 || p->inputs->floor.alphas),
        .sky_batch = SIZE_MAX,
        .alpha = alpha,
        .vignette = clamp_f(wanted->vignette, 0, 1),
        .scale = {across, down},
        .middle = {middle_x(t) * across / SUBPIXELS, middle_y(t) * down / SUBPIXELS},
        .steps =
            steps_of(start_encoder(t), alpha > 0 ? v3_splat(wanted->colour) : v3_grey(vf_splat(0))),
    };
}

/* A factor on the encoded colour, so that the bare backdrop needs no encoding at each pixel. */
INLINE vf vignette_between(const backdrop *b, vf x, vf y) {
    if (b->vignette == 0) return vf_splat(1);
    x = x * b->scale[0] + b->middle[0];
    y = y * b->scale[1] + b->middle[1];
    vf inside = 2 - x * x - y * y;
    return (1 - b->vignette) + b->vignette / 4 * inside * inside;
}

INLINE vf vignette_at(const backdrop *b, size_t pixel) {
    return vignette_between(b, pixel_x(pixel), pixel_y(pixel));
}

/* A batch of the lattice's points, from `first` on. `floor_alphas` has those of all its points. */
static void fill_lattice_points(const backdrop *shared, const float *floor_alphas, size_t first,
                                size_t count) {
    const backdrop b = *shared;
    const pass *p = b.tile->pass;
    lattice *out = &b.sky->lattice;
    const float *x = lattice_points.x + first, *y = lattice_points.y + first;
    alignas(64) stream directions[3], sky[3];
    if (b.environment) {
        tile_rays rays = rays_of_tile(b.tile);
        FOR_EACH_VECTOR (i, count)
            v3_store(directions, i, ray_at(&rays, vf_load(x + i), vf_load(y + i)));
        sample_environment_level(p->frame->environment, 0, directions, count, sky);
    }
    v3 colour = v3_splat(p->frame->backdrop.colour), plainly_shown = v3_saturate(colour);
    FOR_EACH_VECTOR (i, count) {
        vf alpha = vf_load(floor_alphas + first + i);
        v3 light = colour, shown = plainly_shown, steps = b.steps;
        if (b.environment || mask_any(vf_less(vf_splat(0), alpha))) {
            if (b.environment)
                light = v3_finite_light(v3_scale(v3_load(sky, i), vf_splat(p->exposure)));
            light = v3_mix(light, v3_splat(p->inputs->floor.colour), alpha);
            shown = v3_saturate(
                b.environment && p->tone_maps ? tone_map(p->frame->tone_curve, light) : light);
            steps = steps_in_range(b.encoder, shown);
        }
        store_points(out->light, first + i, light);
        store_points(out->shown, first + i, shown);
        vf dimming = 1 - (1 - alpha) * (1 - vignette_between(&b, vf_load(x + i), vf_load(y + i)));
        store_encoded(out, first + i, b.encoder, v3_scale(steps, dimming));
    }
}

static void fill_lattice(const backdrop *b) {
    const floor_lattice *floor = &b->tile->pass->inputs->floor;
    alignas(64) float floor_alphas[LATTICE_ROOM] = {0};
    if (floor->alphas)
        for (int32_t row = 0; row < LATTICE_SIDE; row++)
            memcpy(floor_alphas + row * LATTICE_SIDE,
                   floor->alphas + (b->tile->y / QUAD + row) * floor->stride + b->tile->x / QUAD,
                   LATTICE_SIDE * sizeof *floor_alphas);
    for (uint32_t first = 0; first < LATTICE_POINTS; first += BATCH)
        fill_lattice_points(b, floor_alphas, first, min_u(LATTICE_POINTS - first, BATCH));
}

/* It is filled when it is first wanted, since many tiles show no backdrop. */
INLINE const lattice *lattice_of(const backdrop *b) {
    if (b->sky->has_lattice) return &b->sky->lattice;
    const backdrop copy = *b; /* so that the caller's can stay in registers */
    fill_lattice(&copy);
    b->sky->has_lattice = true;
    return &b->sky->lattice;
}

/* As it is shown where nothing covers it. */
INLINE v3 backdrop_colour(backdrop *b, size_t pixel) {
    if (b->on_lattice) return interpolate_lattice(lattice_of(b)->shown, pixel);
    if (b->environment && b->sky_batch != pixel / BATCH) {
        b->sky_batch = pixel / BATCH;
        look_at_environment(b->tile, pixel / BATCH * BATCH, b->sky);
    }
    return b->environment ? v3_load(b->sky->shown, pixel % BATCH)
                          : v3_saturate(v3_splat(b->tile->pass->frame->backdrop.colour));
}

/* Before tone mapping, and times its alpha. backdrop_colour() must have been asked for this vector.
 */
INLINE v3 backdrop_light(const backdrop *b, size_t pixel) {
    if (b->on_lattice) return interpolate_lattice(b->sky->lattice.light, pixel);
    if (b->environment) return v3_load(b->sky->light, pixel % BATCH);
    return v3_scale(v3_splat(b->tile->pass->frame->backdrop.colour), vf_splat(b->alpha));
}

/* Not for a lattice, which fills the whole tile at once. */
INLINE vi bare_backdrop(backdrop *b, size_t pixel) {
    v3 steps = b->environment ? steps_of(b->encoder, backdrop_colour(b, pixel)) : b->steps;
    return pack_steps(b->encoder, pixel, v3_scale(steps, vignette_at(b, pixel)),
                      vf_splat(b->alpha));
}

#endif
