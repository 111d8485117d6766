/* Composite. In: a shaded batch, and the runs that it came from. Out: the tile's light.
 *
 * Layers come from front to back, each dimmed by those before it. A sample shows one fragment a
 * layer, and a pixel's sums are integers, so the order of the draws cannot change the result. */
#ifndef ADJ_OUTPUT_COMPOSITE_H
#define ADJ_OUTPUT_COMPOSITE_H

#include "core/shade/packing.h"
#include "tone_map.h"

/* What is fixed while one batch is composited. */
typedef struct compositing {
    int samples;
    bool translucent, tinted;
} compositing;

/* Unless `all` are in use, the first plane stands for the three. */
INLINE v3 load_planes(const float planes[3][PLANE_FLOATS], size_t pixel, bool all) {
    return (v3){vf_load(planes[0] + pixel), vf_load(planes[all ? 1 : 0] + pixel),
                vf_load(planes[all ? 2 : 0] + pixel)};
}

INLINE void store_planes(float planes[3][PLANE_FLOATS], size_t pixel, v3 v) {
    vf_store(planes[0] + pixel, v.x);
    vf_store(planes[1] + pixel, v.y);
    vf_store(planes[2] + pixel, v.z);
}

INLINE bool has_blended_pixels(const pass *p, const tile_samples *s) {
    return s->layer_count || s->all_blended || p->needs_linear_light;
}

INLINE bool is_blended(const pass *p, const tile_samples *s, size_t pixel) {
    return p->needs_linear_light || s->all_blended || s->layer_counts[pixel / LANES];
}

INLINE void clear_light(const pass *p, const tile_samples *s, tile_light *light) {
    sample_light *first = light->samples;
    for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES) {
        if (!is_blended(p, s, pixel)) continue;
        light->split[pixel / LANES] = false;
        UNROLL
        for (int c = 0; c < 3; c++) {
            vf_store(first->display[c] + pixel, vf_splat(0));
            if (p->tone_maps) vf_store(first->scene[c] + pixel, vf_splat(0));
            if (c == 0 || s->tinted) vf_store(first->transmittance[c] + pixel, vf_splat(1));
        }
    }
}

static void split_samples(tile_light *light, size_t pixel, bool tone_maps, bool tinted) {
    const sample_light *first = light->samples;
    light->split[pixel / LANES] = true;
    for (sample_light *other = light->samples + 1; other < first + MAX_SAMPLES; other++) {
        UNROLL
        for (int c = 0; c < 3; c++) {
            vf_store(other->display[c] + pixel, vf_load(first->display[c] + pixel));
            if (tone_maps) vf_store(other->scene[c] + pixel, vf_load(first->scene[c] + pixel));
            if (c == 0 || tinted)
                vf_store(other->transmittance[c] + pixel, vf_load(first->transmittance[c] + pixel));
        }
    }
}

/* A batch's results, as compositing reads them. */
typedef struct batch_colours {
    const stream *light, *final; /* `final` is for where nothing is blended with it */
    const float *alpha;
    const int32_t *sample_counts; /* of each fragment of a partial run, with four samples */
    const stream *transmittance;  /* NULL unless it transmits */
    bool scene_referred;          /* `light` is still to be tone mapped */
    bool estimate;                /* it is one of many that will be averaged, and may be negative */
} batch_colours;

/* The fragments from `at` in a stream, in the given lanes. */
INLINE vf spread_over(uint32_t lanes, const vmask *shown, const float *at) {
    return shown ? vf_expand(lanes, vf_load(at)) : vf_load(at);
}

INLINE vi share_of_one_sample(vf colour, int samples) {
    return vi_round(vf_saturate(colour) * (SUM_ONE / (float)samples));
}

/* For a vector of pixels that no other run has a part in. */
INLINE void set_final(batch_colours f, size_t at, int samples, size_t pixel, tile_light *light) {
    UNROLL
    for (int c = 0; c < 3; c++)
        vi_store(light->sums[c] + pixel,
                 share_of_one_sample(vf_load(f.final[c] + at), samples) * samples);
}

INLINE void add_final(batch_colours f, size_t at, uint32_t lanes, int samples, size_t pixel,
                      tile_light *light) {
    vi counts = samples == 1 ? vi_splat(1) : vi_expand(lanes, vi_load(f.sample_counts + at));
    counts = vi_if(mask_from_bits(lanes), counts);
    vi shares[3];
    UNROLL
    for (int c = 0; c < 3; c++)
        shares[c] =
            share_of_one_sample(vf_expand(lanes, vf_load(f.final[c] + at)), samples) * counts;
    UNROLL
    for (int c = 0; c < 3; c++)
        vi_store(light->sums[c] + pixel, vi_load(light->sums[c] + pixel) + shares[c]);
}

/* Of an estimate, the sign is kept. */
INLINE vf light_to_blend(batch_colours f, vf light) {
    return f.estimate ? finite_light(light) - finite_light(-light) : finite_light(light);
}

/* Without `shown`, the fragments have every sample of every lane. */
INLINE void blend(batch_colours f, size_t at, uint32_t lanes, const vmask *shown, compositing how,
                  size_t pixel, tile_light *light) {
    vf alpha = how.translucent ? vf_saturate(spread_over(lanes, shown, f.alpha + at)) : vf_splat(1);
    vf colour[3], transmittance[3];
    UNROLL
    for (int c = 0; c < 3; c++) {
        colour[c] = light_to_blend(f, spread_over(lanes, shown, f.light[c] + at));
        transmittance[c] = 1 - alpha;
        if (how.translucent && how.tinted && f.transmittance)
            transmittance[c] +=
                vf_saturate(spread_over(lanes, shown, f.transmittance[c] + at)) * alpha;
    }
    int samples = how.samples > 1 && light->split[pixel / LANES] ? how.samples : 1;
    for (int sample = 0; sample < samples; sample++) {
        sample_light *to = &light->samples[sample];
        float(*sums)[PLANE_FLOATS] = f.scene_referred ? to->scene : to->display;
        vf weight = vf_splat(0);
        UNROLL
        for (int c = 0; c < 3; c++) {
            if (c == 0 || how.tinted) {
                vf clear = vf_load(to->transmittance[c] + pixel), left = clear * transmittance[c];
                weight = shown ? vf_if(shown[sample], clear * alpha) : clear * alpha;
                if (how.translucent)
                    vf_store(to->transmittance[c] + pixel,
                             shown ? vf_select(shown[sample], left, clear) : left);
            }
            vf_store(sums[c] + pixel, vf_load(sums[c] + pixel) + colour[c] * weight);
        }
    }
}

/* Without `s`, nothing in the tile is blended. */
INLINE void composite_runs(const pass *p, const tile_samples *s, const float *layer,
                           const run *runs, const run *end, batch_colours f, compositing how,
                           tile_light *light) {
    for (size_t at = 0; runs < end; runs++) {
        run r = *runs;
        size_t pixel = r.sample_and_pixel % TILE_PIXELS;
        for (size_t last = at + r.full_pixels; at < last; at += LANES, pixel += LANES) {
            if (how.translucent || (s && is_blended(p, s, pixel)))
                blend(f, at, ALL_LANES, NULL, how, pixel, light);
            else
                set_final(f, at, how.samples, pixel, light);
        }
        if (r.full_pixels) continue;
        if (how.translucent || (s && is_blended(p, s, pixel))) {
            vmask shown[MAX_SAMPLES];
            find_samples(layer, r, how.samples, shown);
            if (how.samples > 1 && !light->split[pixel / LANES])
                split_samples(light, pixel, p->tone_maps, how.tinted);
            blend(f, at, r.lanes, shown, how, pixel, light);
        } else {
            add_final(f, at, r.lanes, how.samples, pixel, light);
        }
        at += count_bits(r.lanes);
    }
}

/* Of a pass with one sample a pixel: how much of what lies behind its layers shows through them. */
INLINE v3 load_transmittance(const tile_samples *s, const tile_light *light, size_t pixel) {
    return load_planes(light->samples->transmittance, pixel, s->tinted);
}

static void tone_map_batch(adj_tone_curve curve, const stream *from, stream *to, size_t count) {
    FOR_EACH_VECTOR (i, count) v3_store(to, i, tone_map(curve, v3_finite_light(v3_load(from, i))));
}

#endif
