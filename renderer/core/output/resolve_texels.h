/* In: a tile with four samples a pixel, of a pass that has a light_range. Out: their means, in a
 * render texture. */
#ifndef OUTPUT_RESOLVE_TEXELS_H
#define OUTPUT_RESOLVE_TEXELS_H

#include "core/shade/render_texture_lookup.h"
#include "resolve.h"
#include "store_texels.h"

/* Each sample is rounded as add_final() rounds it, so both ways give the same bits. */
INLINE rgba resolve_blended_texels(const tile_samples *s, const tile_light *light, size_t pixel,
                                   float range) {
    rgba sum = {0};
    for (int sample = 0; sample < MAX_SAMPLES; sample++) {
        const sample_light *from = &light->samples[light->split[pixel / LANES] ? sample : 0];
        v3 share =
            v3_saturate(v3_scale(load_planes(from->display, pixel, true), vf_splat(1 / range)));
        v3 through = load_planes(from->transmittance, pixel, s->tinted);
        sum.colour = v3_add(sum.colour,
                            (v3){as_summed(share.x, MAX_SAMPLES), as_summed(share.y, MAX_SAMPLES),
                                 as_summed(share.z, MAX_SAMPLES)});
        sum.alpha += 1 - vf_if(vi_negative(vi_load(layer_records(s->opaque, sample) + pixel)),
                               (through.x + through.y + through.z) / 3);
    }
    return (rgba){v3_scale(sum.colour, vf_splat(1.0f / MAX_SAMPLES)), sum.alpha / MAX_SAMPLES};
}

static void resolve_to_render_texture(const tile *t, const tile_samples *s, tile_light *light,
                                      const render_texture *m) {
    float range = t->pass->light_range, *corner = first_texel_of(t, m);
    assert(range > 0 && corner);
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        rgba mean;
        if (is_blended(t->pass, s, pixel))
            mean = resolve_blended_texels(s, light, pixel, range);
        else
            mean = (rgba){
                {take_sum(light, 0, pixel), take_sum(light, 1, pixel), take_sum(light, 2, pixel)},
                1 - open_share(s, pixel, MAX_SAMPLES).x};
        store_rgba(t, corner, m->width[0], pixel, v3_scale(mean.colour, vf_splat(range)),
                   mean.alpha);
    }
}

static void lay_foreground_over_texels(const tile *t, const foreground *front,
                                       const render_texture *m) {
    float *corner = first_texel_of(t, m);
    if (!corner) return;
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        rgba texels = {0};
        for (int lane = 0; lane < LANES; lane++) {
            int32_t x = min_i(pixel_columns(pixel)[lane], t->width - 1),
                    y = min_i(pixel_rows(pixel)[lane], t->height - 1);
            const float *from = corner + 4 * (y * m->width[0] + x);
            texels.colour.x[lane] = from[0];
            texels.colour.y[lane] = from[1];
            texels.colour.z[lane] = from[2];
            texels.alpha[lane] = from[3];
        }
        v3 colour = lay_foreground_over_light(front, pixel, texels.colour, &texels.alpha);
        store_rgba(t, corner, m->width[0], pixel, colour, texels.alpha);
    }
}

/* With any number of samples. Without any the tile has no surfaces. */
static void store_light_seen(const tile *t, const tile_samples *s, tile_light *light,
                             const render_texture *m) {
    if (s && t->pass->samples > 1)
        resolve_to_render_texture(t, s, light, m);
    else
        store_in_render_texture(t, s, light, m, LIGHT_SEEN);
    if (light->foreground) lay_foreground_over_texels(t, light->foreground, m);
}

#endif
