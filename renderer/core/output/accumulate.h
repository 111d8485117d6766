/* Accumulate. In: a tile's light in one iteration of a refinement. Out: the sums of all iterations
 * so far, and at the end their mean, as the light of a tile whose every sample is translucent. */
#ifndef OUTPUT_ACCUMULATE_H
#define OUTPUT_ACCUMULATE_H

#include "composite.h"
#include "lay_foreground.h"

/* The first three have a plane for each colour. The last counts the iterations with any scene
 * light. */
enum { SUM_SCENE = 0, SUM_DISPLAY = 3, SUM_OPACITY = 6, SUM_LIT_ITERATIONS = 9 };

/* An iteration's surfaces count as far as they show through its foreground. */
enum { SUM_FOREGROUND = SURFACE_SUM_PLANES, SUM_CLEAR = SUM_FOREGROUND + 3 };

INLINE float *sums_of(const tile *t, size_t plane, size_t pixel) {
    return t->pass->mean.sums + ((size_t)t->index * TILE_PIXELS + pixel) * sum_planes(t->pass) +
           plane * LANES;
}

INLINE v3 load_sums(const tile *t, size_t plane, size_t pixel) {
    const float *sums = sums_of(t, plane, pixel);
    return (v3){vf_load(sums), vf_load(sums + LANES), vf_load(sums + 2 * LANES)};
}

INLINE void add_to_sum(float *sum, vf value) { vf_store(sum, vf_load(sum) + value); }

INLINE void add_to_sums(const tile *t, size_t plane, size_t pixel, v3 value) {
    float *sums = sums_of(t, plane, pixel);
    add_to_sum(sums, value.x);
    add_to_sum(sums + LANES, value.y);
    add_to_sum(sums + 2 * LANES, value.z);
}

static void accumulate_foreground(const tile *t, const tile_light *light) {
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        foreground_cover cover = light->foreground ? cover_in(light->foreground->pixels, pixel)
                                                   : (foreground_cover){.clear = vf_splat(1)};
        add_to_sums(t, SUM_FOREGROUND, pixel, cover.colour);
        add_to_sum(sums_of(t, SUM_CLEAR, pixel), cover.clear);
    }
}

/* Without samples the tile is empty. */
static void accumulate_tile(const tile *t, const tile_samples *s, const tile_light *light) {
    assert(t->pass->samples == 1 && t->pass->needs_linear_light);
    if (t->pass->mean.iteration == 0)
        memset(sums_of(t, 0, 0), 0, sizeof(float) * sum_planes(t->pass) * TILE_PIXELS);
    if (t->pass->slots.shapes) accumulate_foreground(t, light);
    if (!s) return;
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        vf weight =
            light->foreground ? cover_in(light->foreground->pixels, pixel).clear : vf_splat(1);
        vmask nothing_opaque = vi_negative(vi_load(layer_records(s->opaque, 0) + pixel));
        v3 open = v3_if(nothing_opaque, load_transmittance(s, light, pixel));
        add_to_sums(t, SUM_DISPLAY, pixel,
                    v3_scale(load_planes(light->samples->display, pixel, true), weight));
        add_to_sums(t, SUM_OPACITY, pixel, v3_scale(v3_sub(v3_grey(vf_splat(1)), open), weight));
        if (!t->pass->tone_maps) continue;
        v3 scene = load_planes(light->samples->scene, pixel, true);
        add_to_sums(t, SUM_SCENE, pixel, v3_scale(scene, weight));
        add_to_sum(sums_of(t, SUM_LIT_ITERATIONS, pixel),
                   vf_if(vf_less(vf_splat(0), v3_largest(v3_abs(scene))), weight));
    }
}

INLINE v3 v3_divide(v3 a, vf by) { return (v3){a.x / by, a.y / by, a.z / by}; }

/* A surface is tone mapped as if it filled the pixel, which keeps a bright one's edges smooth. */
static void take_mean(const tile *t, tile_light *light) {
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        vf iterations = vf_splat((float)(t->pass->mean.iteration + 1));
        if (light->foreground) {
            vf clear = vf_load(sums_of(t, SUM_CLEAR, pixel));
            store_cover(
                light->foreground->pixels, pixel,
                (foreground_cover){v3_divide(load_sums(t, SUM_FOREGROUND, pixel), iterations),
                                   clear / iterations});
            light->foreground->split[pixel / QUAD_PIXELS] = false;
            iterations = vf_max(clear, vf_splat(1e-9f));
        }
        vf lit_iterations = vf_load(sums_of(t, SUM_LIT_ITERATIONS, pixel));
        v3 scene = v3_finite_light(v3_divide(load_sums(t, SUM_SCENE, pixel), lit_iterations));
        v3 mapped =
            v3_scale(tone_map_unless_black(t->pass->frame->tone_curve, scene), lit_iterations);
        v3 display = v3_add(v3_finite_light(load_sums(t, SUM_DISPLAY, pixel)), mapped);
        v3 opacity = v3_divide(load_sums(t, SUM_OPACITY, pixel), iterations);
        store_planes(light->samples->display, pixel, v3_divide(display, iterations));
        store_planes(light->samples->scene, pixel, v3_grey(vf_splat(0)));
        store_planes(light->samples->transmittance, pixel, v3_sub(v3_grey(vf_splat(1)), opacity));
        light->split[pixel / LANES] = false;
    }
}

#endif
