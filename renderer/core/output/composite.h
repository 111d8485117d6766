/* Composite. In: a shaded batch, and the runs that it came from. Out: the tile's light.
 *
 * Layers come from front to back, each dimmed by those before it. A sample shows one fragment a
 * layer, and a pixel's sums are integers, so the order of the draws cannot change the result. */
#ifndef ADJ_OUTPUT_COMPOSITE_H
#define ADJ_OUTPUT_COMPOSITE_H

#include "core/shade/batches.h"
#include "tone_map.h"

/* What is fixed while one batch is composited. */
typedef struct compositing {
    int samples;
    bool translucent, tinted;
} compositing;

INLINE bool is_blended(const pass *p, const tile_samples *s, size_t pixel) {
    return p->keeps_light || s->layer_counts[pixel / LANES];
}

INLINE void clear_light(const pass *p, const tile_samples *s, tile_light *light) {
    sample_light *first = light->samples;
    for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES) {
        if (!is_blended(p, s, pixel)) continue;
        light->split[pixel / LANES] = false;
        UNROLL
        for (int c = 0; c < 3; c++) {
            vf_store(first->given[c] + pixel, vf_splat(0));
            if (p->tone_maps) vf_store(first->lit[c] + pixel, vf_splat(0));
            if (c == 0 || s->tinted) vf_store(first->clearness[c] + pixel, vf_splat(1));
        }
    }
}

static void split_samples(tile_light *light, size_t pixel, bool lit, bool tinted) {
    const sample_light *first = light->samples;
    light->split[pixel / LANES] = true;
    for (sample_light *other = light->samples + 1; other < first + MAX_SAMPLES; other++) {
        UNROLL
        for (int c = 0; c < 3; c++) {
            vf_store(other->given[c] + pixel, vf_load(first->given[c] + pixel));
            if (lit) vf_store(other->lit[c] + pixel, vf_load(first->lit[c] + pixel));
            if (c == 0 || tinted)
                vf_store(other->clearness[c] + pixel, vf_load(first->clearness[c] + pixel));
        }
    }
}

/* A batch's results, as compositing reads them. */
typedef struct shaded {
    const stream *light, *final; /* `final` is for where nothing is blended with it */
    const float *alpha;
    const stream *passes; /* NULL unless it transmits */
    bool lit;             /* `light` is still to be tone mapped */
    bool estimate;        /* it is one of many that will be averaged, and may be negative */
} shaded;

/* The fragments from `at` in a stream, in the given lanes. */
INLINE vf spread_over(uint32_t lanes, const vmask *shown, const float *at) {
    return shown ? vf_expand(lanes, vf_load(at)) : vf_load(at);
}

/* Here and below, without `shown` the fragments have every sample of every lane. */
INLINE void add_final(shaded f, size_t at, uint32_t lanes, const vmask *shown, int samples,
                      size_t pixel, tile_light *light) {
    vf count = vf_splat(0);
    UNROLL
    for (int sample = 0; shown && sample < samples; sample++)
        count += vf_if(shown[sample], vf_splat(1));
    UNROLL
    for (int c = 0; c < 3; c++) {
        vi each = vi_round(vf_saturate(spread_over(lanes, shown, f.final[c] + at)) *
                           (SUM_ONE / (float)samples));
        vi all = !shown         ? each * samples
                 : samples == 1 ? vi_select(shown[0], each, vi_splat(0))
                                : vi_truncate(vf_from_int(each) * count);
        vi_store(light->sums[c] + pixel, vi_load(light->sums[c] + pixel) + all);
    }
}

INLINE void blend(shaded f, size_t at, uint32_t lanes, const vmask *shown, compositing how,
                  size_t pixel, tile_light *light) {
    vf alpha = how.translucent ? vf_saturate(spread_over(lanes, shown, f.alpha + at)) : vf_splat(1);
    vf colour[3], passes[3];
    UNROLL
    for (int c = 0; c < 3; c++) {
        vf given = spread_over(lanes, shown, f.light[c] + at);
        colour[c] = f.estimate ? usable_light(given) - usable_light(-given) : usable_light(given);
        passes[c] = 1 - alpha;
        if (how.translucent && how.tinted && f.passes)
            passes[c] += vf_saturate(spread_over(lanes, shown, f.passes[c] + at)) * alpha;
    }
    int samples = how.samples > 1 && light->split[pixel / LANES] ? how.samples : 1;
    for (int sample = 0; sample < samples; sample++) {
        sample_light *to = &light->samples[sample];
        float(*sums)[PLANE] = f.lit ? to->lit : to->given;
        vf weight = vf_splat(0);
        UNROLL
        for (int c = 0; c < 3; c++) {
            if (c == 0 || how.tinted) {
                vf clear = vf_load(to->clearness[c] + pixel), left = clear * passes[c];
                weight = shown ? vf_if(shown[sample], clear * alpha) : clear * alpha;
                if (how.translucent)
                    vf_store(to->clearness[c] + pixel,
                             shown ? vf_select(shown[sample], left, clear) : left);
            }
            vf_store(sums[c] + pixel, vf_load(sums[c] + pixel) + colour[c] * weight);
        }
    }
}

/* Without `s`, nothing in the tile is blended. */
INLINE void composite_runs(const pass *p, const tile_samples *s, const float *layer,
                           const run *runs, const run *end, shaded f, compositing how,
                           tile_light *light) {
    for (size_t at = 0; runs < end; runs++) {
        run r = *runs;
        size_t pixel = r.sample_and_pixel % TILE_PIXELS;
        for (size_t last = at + r.full_pixels; at < last; at += LANES, pixel += LANES) {
            if (how.translucent || (s && is_blended(p, s, pixel)))
                blend(f, at, ALL_LANES, NULL, how, pixel, light);
            else
                add_final(f, at, ALL_LANES, NULL, how.samples, pixel, light);
        }
        if (r.full_pixels) continue;
        vmask shown[MAX_SAMPLES];
        find_samples(layer, r, how.samples, shown);
        if (how.translucent || (s && is_blended(p, s, pixel))) {
            if (how.samples > 1 && !light->split[pixel / LANES])
                split_samples(light, pixel, p->tone_maps, how.tinted);
            blend(f, at, r.lanes, shown, how, pixel, light);
        } else {
            add_final(f, at, r.lanes, shown, how.samples, pixel, light);
        }
        at += count_bits(r.lanes);
    }
}

static void tone_map_batch(adj_tone_curve curve, stream *from, stream *to, size_t count) {
    for (size_t i = 0; i < count; i += LANES) {
        v3 light = v3_load(from, i);
        v3_store(to, i,
                 tone_map(curve, (v3){usable_light(light.x), usable_light(light.y),
                                      usable_light(light.z)}));
    }
}

#endif
