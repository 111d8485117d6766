/* In: a tile's light, or no samples for an empty tile. Out: the caller's floats. */
#ifndef ADJ_OUTPUT_EXPORT_LIGHT_H
#define ADJ_OUTPUT_EXPORT_LIGHT_H

#include "flatten.h"
#include "lay_foreground.h"

static flat_sample mean_light(backdrop *b, const tile_samples *s, const tile_light *light,
                              size_t pixel) {
    v3 black = v3_grey(vf_splat(0)), colours[MAX_SAMPLES], open[MAX_SAMPLES];
    backdrop_colour(b, pixel);
    if (!s) return lay_over_backdrop(b, pixel, black, black, v3_grey(vf_splat(1)));
    for (int sample = 0; sample < MAX_SAMPLES; sample++) {
        flat_sample flat = flatten_sample(b, s, light, pixel, sample);
        if (!light->split[pixel / LANES]) return flat;
        vf weight = weight_behind_foreground(light->foreground, pixel, sample);
        colours[sample] = v3_scale(flat.colour, weight);
        open[sample] = v3_scale(flat.open, weight);
    }
    return (flat_sample){mean_of_four(colours), mean_of_four(open)};
}

static void export_light(const tile *t, const tile_samples *s, const tile_light *light) {
    const adj_target *target = &t->pass->frame->target;
    backdrop_memory sky;
    backdrop behind = start_backdrop(t, &sky);
    for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES) {
        flat_sample mean = mean_light(&behind, s, light, pixel);
        vf share = (mean.open.x + mean.open.y + mean.open.z) / 3, out[4];
        if (behind.vignette > 0) /* it is defined on encoded colours */
            mean.colour =
                v3_scale(mean.colour, undo_gamma(1 - share * (1 - vignette_at(&behind, pixel))));
        vf alpha = 1 - share * (1 - behind.alpha);
        if (light->foreground)
            mean.colour = lay_foreground_over_light(light->foreground, pixel, mean.colour, &alpha);
        transpose_fours((vf[]){mean.colour.x, mean.colour.y, mean.colour.z, alpha}, out);
        vi columns = pixel_columns(pixel), rows = pixel_rows(pixel);
        for (int lane = 0; lane < LANES; lane++) {
            if (columns[lane] >= t->width || rows[lane] >= t->height) continue;
            size_t at =
                (size_t)(t->y + rows[lane]) * target->width + (size_t)(t->x + columns[lane]);
            memcpy(target->light + 4 * at, (float *)&out[lane % 4] + lane / 4 * 4,
                   4 * sizeof(float));
        }
    }
}

#endif
