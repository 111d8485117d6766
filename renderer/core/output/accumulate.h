/* Accumulate. In: one refinement pass's light for a tile. Out: the sums of all the passes so far,
 * and at the end their mean, as the light of a tile whose every sample is translucent. */
#ifndef ADJ_OUTPUT_ACCUMULATE_H
#define ADJ_OUTPUT_ACCUMULATE_H

#include "map_texels.h"

enum { SUM_LIT = 0, SUM_GIVEN = 3, SUM_COVER = 6, SUM_LIT_PASSES = 9 };

INLINE float *sums_of(const tile *t, size_t plane, size_t pixel) {
    return t->pass->mean.sums + ((size_t)t->index * TILE_PIXELS + pixel) * SUM_PLANES +
           plane * LANES;
}

INLINE void add_to_sum(const tile *t, size_t plane, size_t pixel, vf value) {
    vf_store(sums_of(t, plane, pixel), vf_load(sums_of(t, plane, pixel)) + value);
}

static void accumulate_tile(const tile *t, const tile_samples *s, const tile_light *light) {
    if (t->pass->mean.index == 0)
        memset(sums_of(t, 0, 0), 0, sizeof(float) * SUM_PLANES * TILE_PIXELS);
    for (size_t pixel = 0; s && pixel < TILE_PIXELS; pixel += LANES) {
        v3 open = v3_if(vi_negative(vi_load(layer_rows(s->opaque, 0) + pixel)),
                        load_clearness(s, light, pixel));
        vf any_lit = vf_splat(0);
        for (size_t c = 0; c < 3; c++) {
            vf lit = t->pass->tone_maps ? vf_load(light->samples->lit[c] + pixel) : vf_splat(0);
            add_to_sum(t, SUM_LIT + c, pixel, lit);
            add_to_sum(t, SUM_GIVEN + c, pixel, vf_load(light->samples->given[c] + pixel));
            add_to_sum(t, SUM_COVER + c, pixel, 1 - (c == 0 ? open.x : c == 1 ? open.y : open.z));
            any_lit += vf_abs(lit);
        }
        add_to_sum(t, SUM_LIT_PASSES, pixel, vf_if(vf_less(vf_splat(0), any_lit), vf_splat(1)));
    }
}

/* A surface is tone mapped as if it filled the pixel, which keeps a bright one's edges smooth. */
static void take_mean(const tile *t, tile_light *light) {
    float passes = (float)(t->pass->mean.index + 1);
    for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES) {
        vf lit_passes = vf_load(sums_of(t, SUM_LIT_PASSES, pixel)), lit[3];
        for (size_t c = 0; c < 3; c++)
            lit[c] = usable_light(vf_load(sums_of(t, SUM_LIT + c, pixel)) / lit_passes);
        v3 mapped = v3_scale(
            tone_map_unless_black(t->pass->frame->tone_curve, (v3){lit[0], lit[1], lit[2]}),
            lit_passes);
        for (size_t c = 0; c < 3; c++) {
            vf sum =
                usable_light(vf_load(sums_of(t, SUM_GIVEN + c, pixel))) + (c == 0   ? mapped.x
                                                                           : c == 1 ? mapped.y
                                                                                    : mapped.z);
            vf_store(light->samples->given[c] + pixel, sum / passes);
            vf_store(light->samples->lit[c] + pixel, vf_splat(0));
            vf_store(light->samples->clearness[c] + pixel,
                     1 - vf_load(sums_of(t, SUM_COVER + c, pixel)) / passes);
        }
        light->split[pixel / LANES] = false;
    }
}

#endif
