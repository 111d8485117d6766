/* Shade. In: a tile's layers. Out: the light that reaches the eye at each pixel.
 *
 * Fragments are packed into batches by draw, so the shader's lanes are full however small the
 * triangles are. Layers go from front to back, each dimmed by those before it. The sums are
 * integers, so the order in which fragments are added cannot change them. */
#ifndef ADJ_SHADE_SHADE_H
#define ADJ_SHADE_SHADE_H

#include "material.h"
#include "runs.h"

INLINE vi rows_of_run(const float *layer, run r) {
    return vi_load(layer_rows(layer, r.sample_and_pixel / TILE_PIXELS) +
                   r.sample_and_pixel % TILE_PIXELS);
}

/* Which samples of each pixel show the run's triangle. */
INLINE void find_samples(const float *layer, run r, int samples, vmask out[MAX_SAMPLES]) {
    size_t pixel = r.sample_and_pixel % TILE_PIXELS;
    vmask lanes = mask_from_bits(r.lanes);
    vi rows = rows_of_run(layer, r);
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        vmask same = vi_equal(rows, vi_load(layer_rows(layer, sample) + pixel));
        out[sample] = samples == 1 ? lanes : mask_and(lanes, same);
    }
}

/* A fragment is shaded at the mean of its samples: the pixel's centre if it has them all, and never
 * outside the triangle. */
INLINE void load_partial_run(batch *b, size_t at, const float *layer, run r, int samples) {
    size_t pixel = r.sample_and_pixel % TILE_PIXELS;
    vf x = pixel_x(pixel), y = pixel_y(pixel);
    if (samples > 1) {
        vmask shown[MAX_SAMPLES];
        find_samples(layer, r, samples, shown);
        vi sums = vi_splat(0); /* of x, y and ones, ten bits each */
        UNROLL
        for (int sample = 0; sample < samples; sample++) {
            int32_t terms = sample_offset(samples, sample, 0) + SUBPIXELS / 2 +
                            ((sample_offset(samples, sample, 1) + SUBPIXELS / 2) << 10) + (1 << 20);
            sums = vi_select(shown[sample], sums + terms, sums);
        }
        vf total = vf_from_int(sums >> 20) * SUBPIXELS;
        x += vf_from_int(sums & 1023) / total - 0.5f;
        y += vf_from_int(sums >> 10 & 1023) / total - 0.5f;
    }
    vi_store(b->rows + at, vi_compress(r.lanes, rows_of_run(layer, r)));
    vf_store(b->x + at, vf_compress(r.lanes, x));
    vf_store(b->y + at, vf_compress(r.lanes, y));
}

INLINE void load_full_run(batch *b, size_t at, const float *layer, run r) {
    size_t pixel = r.sample_and_pixel;
    for (size_t end = at + r.full_pixels; at < end; at += LANES, pixel += LANES) {
        vi_store(b->rows + at, vi_load(layer_rows(layer, 0) + pixel));
        vf_store(b->x + at, pixel_x(pixel));
        vf_store(b->y + at, pixel_y(pixel));
    }
}

/* What is fixed while one batch is composited. */
typedef struct compositing {
    int samples;
    bool translucent, transmits;
    int channels; /* of `clearness` */
} compositing;

/* The fragments from `at` in a stream, in the given lanes. */
INLINE vf spread_over(uint32_t lanes, bool full, const float *at) {
    return full ? vf_load(at) : vf_expand(lanes, vf_load(at));
}

INLINE vf count_samples(const vmask *shown, int samples) {
    if (!shown) return vf_splat((float)samples);
    vf count = vf_if(shown[0], vf_splat(1));
    UNROLL
    for (int sample = 1; sample < samples; sample++) count += vf_if(shown[sample], vf_splat(1));
    return count;
}

/* Returns how much of the samples that are `shown` can be seen, and dims them by `passes`. */
INLINE vf take_clearness(tile_light *light, size_t pixel, int c, const vmask *shown, vf passes,
                         compositing how) {
    vf share = vf_splat(0);
    UNROLL
    for (int sample = 0; sample < how.samples; sample++) {
        float *clearness = light->clearness[sample][c] + pixel;
        vf clear = vf_load(clearness), seen = shown ? vf_if(shown[sample], clear) : clear;
        share = sample ? share + seen : seen;
        if (how.translucent)
            vf_store(clearness,
                     shown ? vf_select(shown[sample], clear * passes, clear) : clear * passes);
    }
    return share;
}

/* Without `shown`, the fragments have every sample of every lane. */
INLINE void composite(const tile_samples *s, const batch *b, tile_light *light, size_t at,
                      size_t pixel, uint32_t lanes, const vmask *shown, compositing how) {

    bool behind_layers = how.translucent || (how.channels && s->layer_counts[pixel / LANES]);
    vf alpha =
        how.translucent ? vf_saturate(spread_over(lanes, !shown, b->base[3] + at)) : vf_splat(1);
    vf scale = alpha * (SUM_ONE / (float)how.samples), weight = vf_splat(0);
    if (!behind_layers) weight = count_samples(shown, how.samples) * scale;
    UNROLL
    for (int c = 0; c < 3; c++) {
        if (behind_layers && (c == 0 || how.channels > 1)) {
            vf passes = 1 - alpha;
            if (how.transmits)
                passes += vf_saturate(spread_over(lanes, !shown, b->passes[c] + at)) * alpha;
            weight = take_clearness(light, pixel, c, shown, passes, how) * scale;
        }
        vf colour = vf_saturate(spread_over(lanes, !shown, b->colour[c] + at));
        vi_store(light->sums[c] + pixel,
                 vi_load(light->sums[c] + pixel) + vi_round(colour * weight));
    }
}

INLINE void composite_runs(const tile_samples *s, const batch *b, tile_light *light,
                           const float *layer, const run *runs, const run *end, compositing how) {
    for (size_t at = 0; runs < end; runs++) {
        run r = *runs;
        size_t pixel = r.sample_and_pixel % TILE_PIXELS;
        for (size_t last = at + r.full_pixels; at < last; at += LANES, pixel += LANES)
            composite(s, b, light, at, pixel, ALL_LANES, NULL, how);
        if (r.full_pixels) continue;
        vmask shown[MAX_SAMPLES];
        find_samples(layer, r, how.samples, shown);
        composite(s, b, light, at, pixel, r.lanes, shown, how);
        at += count_bits(r.lanes);
    }
}

/* Moves runs from the group's list to `taken` while they fit in the batch, and returns their end.
 */
INLINE run *fill_batch(shading_scratch *scratch, run_list *g, const float *layer, int samples,
                       run *taken) {
    batch *b = &scratch->batch;
    size_t count = 0;
    int32_t next = g->first_run;
    while (next != NO_RUN && count <= BATCH - LANES) {
        run r = scratch->runs[next];
        uint16_t room = (uint16_t)((BATCH - count) / LANES * LANES);
        if (r.full_pixels > room) { /* the rest stays on the list */
            scratch->runs[next].sample_and_pixel += room;
            scratch->runs[next].full_pixels -= room;
            r.full_pixels = room;
        } else {
            next = r.next;
        }
        if (r.full_pixels)
            load_full_run(b, count, layer, r);
        else
            load_partial_run(b, count, layer, r, samples);
        count += r.full_pixels ? r.full_pixels : count_bits(r.lanes);
        *taken++ = r;
    }
    for (size_t i = count; i % LANES; i++) { /* spare lanes repeat the last fragment */
        b->rows[i] = b->rows[count - 1];
        b->x[i] = b->x[count - 1];
        b->y[i] = b->y[count - 1];
    }
    b->count = (uint32_t)count;
    g->first_run = next;
    return taken;
}

INLINE void shade_layer(const tile *t, const tile_samples *s, shading_scratch *scratch,
                        tile_light *light, const float *layer, int32_t depth, int samples,
                        bool translucent) {
    for (int32_t index = find_runs(s, scratch, layer, depth, samples); index != NO_RUN;) {
        run_list *g = (run_list *)scratch->lists.data + index;
        batch *b = &scratch->batch;
        const prepared_draw *d = &t->pass->draws[group_draws(s)[index]];
        while (g->first_run != NO_RUN) {
            run taken[BATCH];
            const run *end = fill_batch(scratch, g, layer, samples, taken);
            shade_batch(t, s, d, b);
            scratch->pixels_shaded += b->count;
            if (!translucent && !s->layer_count)
                composite_runs(s, b, light, layer, taken, end,
                               (compositing){samples, false, false, 0});
            else if (!s->tinted)
                composite_runs(s, b, light, layer, taken, end,
                               (compositing){samples, translucent, false, 1});
            else
                composite_runs(s, b, light, layer, taken, end,
                               (compositing){samples, translucent, d->transmits, 3});
        }
        index = g->next_waiting;
    }
}

INLINE void shade_layers(const tile *t, const tile_samples *s, shading_scratch *scratch,
                         tile_light *light, int samples) {
    for (size_t pixel = 0; s->layer_count && pixel < TILE_PIXELS; pixel += LANES) {
        if (!s->layer_counts[pixel / LANES]) continue;
        for (int c = 0; c < (s->tinted ? 3 : 1); c++)
            for (int sample = 0; sample < samples; sample++)
                vf_store(light->clearness[sample][c] + pixel, vf_splat(1));
    }
    for (int32_t depth = 0; depth < s->layer_count; depth++)
        shade_layer(t, s, scratch, light, translucent_layer(s, depth, samples), depth, samples,
                    true);
    shade_layer(t, s, scratch, light, s->opaque, -1, samples, false);
}

/* The scratch must have room for a list for each group. */
static void shade_tile(const tile *t, const tile_samples *s, shading_scratch *scratch,
                       tile_light *light) {
    for (uint32_t i = 0; i < s->group_count; i++)
        ((run_list *)scratch->lists.data)[i].first_run = NO_RUN;
    if (t->pass->samples == 1)
        shade_layers(t, s, scratch, light, 1);
    else
        shade_layers(t, s, scratch, light, MAX_SAMPLES);
}

#endif
