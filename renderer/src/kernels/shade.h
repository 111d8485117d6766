/* Shade. In: a tile's layers. Out: the light that reaches the eye at each pixel.
 *
 * A fragment is a triangle that shows in a pixel, at however many samples. Fragments are packed
 * into batches by draw, so the shader's lanes are full however small the triangles are. Layers go
 * from front to back, each dimmed by those before it. The sums are integers, so the order in which
 * fragments are added cannot change them. */
#ifndef ADJ_KERNELS_SHADE_H
#define ADJ_KERNELS_SHADE_H

#include "material.h"

#define SUM_ONE 0x1p22f

enum { NO_RUN = -1 };

typedef struct run_lists {
    int32_t count, first_waiting;
} run_lists;

INLINE void add_run(worker *w, run_lists *lists, int32_t group_index, size_t pixel, int sample,
                    uint32_t lanes, bool unbroken) {
    group *g = &groups_of(w)[group_index];
    if (g->first_run == NO_RUN) {
        g->next_waiting = lists->first_waiting;
        lists->first_waiting = group_index;
    }
    w->runs[lists->count] =
        (run){(int16_t)g->first_run, (uint16_t)lanes,
              (uint16_t)((uint32_t)sample * TILE_PIXELS + pixel), unbroken && lanes == ALL_LANES};
    g->first_run = lists->count++;
}

INLINE void sort_into_groups(worker *w, run_lists *lists, const int32_t *rows, size_t pixel,
                             int sample, uint32_t lanes, bool unbroken) {
    if (w->group_count == 1) {
        add_run(w, lists, 0, pixel, sample, lanes, unbroken);
        return;
    }
    int32_t first = rows[lowest_bit(lanes)];
    if (!(lanes & ~mask_bits(vi_equal(vi_load(rows), vi_splat(first))))) {
        add_run(w, lists, row_words(w)[first + ROW_GROUP], pixel, sample, lanes, unbroken);
        return;
    }
    vi groups = vi_gather(row_words(w) + ROW_GROUP, vi_max(vi_load(rows), vi_splat(0)));
    while (lanes) {
        int32_t index = row_words(w)[rows[lowest_bit(lanes)] + ROW_GROUP];
        uint32_t same = lanes & mask_bits(vi_equal(groups, vi_splat(index)));
        add_run(w, lists, index, pixel, sample, same, unbroken);
        lanes &= ~same;
    }
}

/* Returns the first group that has any. `depth` is the layer's index, or -1 for the opaque one. */
INLINE int32_t find_runs(worker *w, float *layer, int32_t depth, int samples) {
    run_lists lists = {0, NO_RUN};
    for (size_t pixel = TILE_PIXELS; pixel > 0;) { /* backwards, so that the lists run forwards */
        pixel -= LANES;
        if (depth >= 0 && depth >= w->layer_counts[pixel / LANES]) continue;
        vi rows[MAX_SAMPLES], differences = vi_splat(0);
        UNROLL
        for (int sample = 0; sample < samples; sample++) {
            rows[sample] = vi_load(layer_rows(layer, sample) + pixel);
            differences |= rows[sample] ^ rows[0];
        }
        bool unbroken = samples == 1 || mask_bits(vi_equal(differences, vi_splat(0))) == ALL_LANES;
        UNROLL
        for (int sample = 0; sample < samples; sample++) {
            if (sample && unbroken) break;
            vmask first = vi_less(vi_splat(NO_ROW), rows[sample]);
            UNROLL
            for (int earlier = 0; earlier < sample; earlier++)
                first = mask_without(first, vi_equal(rows[earlier], rows[sample]));
            if (mask_any(first))
                sort_into_groups(w, &lists, layer_rows(layer, sample) + pixel, pixel, sample,
                                 mask_bits(first), unbroken);
        }
    }
    return lists.first_waiting;
}

/* Which samples of each pixel show the run's triangle. */
INLINE void find_samples(float *layer, run r, int samples, bool full, vmask out[MAX_SAMPLES]) {
    size_t pixel = r.sample_and_pixel % TILE_PIXELS;
    vi rows = vi_load(layer_rows(layer, r.sample_and_pixel / TILE_PIXELS) + pixel);
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        out[sample] = mask_from_bits(full ? ALL_LANES : r.lanes);
        if (samples > 1 && !full)
            out[sample] =
                mask_and(out[sample], vi_equal(rows, vi_load(layer_rows(layer, sample) + pixel)));
    }
}

/* A fragment is shaded at the mean of its samples: the pixel's centre if it has them all, and never
 * outside the triangle. */
INLINE void load_run(batch *b, size_t at, float *layer, run r, int samples, bool full) {
    size_t pixel = r.sample_and_pixel % TILE_PIXELS;
    vf x = vf_from_int(pixel_columns(pixel) - TILE_MIDDLE);
    vf y = vf_from_int(pixel_rows(pixel) - TILE_MIDDLE);
    if (samples > 1 && !full) {
        vmask shown[MAX_SAMPLES];
        find_samples(layer, r, samples, false, shown);
        vf sum_x = vf_splat(0), sum_y = vf_splat(0), total = vf_splat(0);
        UNROLL
        for (int sample = 0; sample < samples; sample++) {
            sum_x =
                vf_select(shown[sample], sum_x + (float)sample_offset(samples, sample, 0), sum_x);
            sum_y =
                vf_select(shown[sample], sum_y + (float)sample_offset(samples, sample, 1), sum_y);
            total = vf_select(shown[sample], total + SUBPIXELS, total);
        }
        x += sum_x / total;
        y += sum_y / total;
    }
    vi rows = vi_load(layer_rows(layer, r.sample_and_pixel / TILE_PIXELS) + pixel);
    vi_store(b->rows + at, full ? rows : vi_compress(r.lanes, rows));
    vf_store(b->x + at, full ? x : vf_compress(r.lanes, x));
    vf_store(b->y + at, full ? y : vf_compress(r.lanes, y));
}

INLINE vf spread_over(run r, bool full, const float *packed) {
    return full ? vf_load(packed) : vf_expand(r.lanes, vf_load(packed));
}

INLINE void composite_run(worker *w, size_t at, float *layer, run r, int samples, bool translucent,
                          bool full) {
    size_t pixel = r.sample_and_pixel % TILE_PIXELS;
    bool behind_layers = translucent || (w->layer_count && w->layer_counts[pixel / LANES]);
    vmask shown[MAX_SAMPLES];
    find_samples(layer, r, samples, full, shown);
    vf share = vf_splat(0);
    UNROLL
    for (int sample = 0; sample < samples; sample++)
        share += full ? vf_splat(1) : vf_if(shown[sample], vf_splat(1));
    UNROLL
    for (int c = 0; c < 3; c++) {
        vf passes = translucent ? spread_over(r, full, w->batch.passes[c] + at) : vf_splat(0);
        UNROLL
        for (int sample = 0; behind_layers && sample < samples; sample++) {
            float *clearness = w->clearness[sample][c] + pixel;
            vf clear = vf_load(clearness), seen = full ? clear : vf_if(shown[sample], clear);
            share = sample ? share + seen : seen;
            if (translucent)
                vf_store(clearness,
                         full ? clear * passes : vf_select(shown[sample], clear * passes, clear));
        }
        vf colour = spread_over(r, full, w->batch.colour[c] + at);
        if (!translucent) colour = vf_saturate(colour);
        vi_store(w->sums[c] + pixel, vi_load(w->sums[c] + pixel) +
                                         vi_round(colour * share * (SUM_ONE / (float)samples)));
    }
}

/* Takes runs from the list while they fit in the batch, and returns the next. */
INLINE int32_t shade_some_runs(worker *w, const prepared_draw *d, float *layer, int32_t first,
                               int samples, bool translucent) {
    batch *b = &w->batch;
    size_t count = 0;
    int32_t end = first;
    for (; end != NO_RUN && count <= BATCH - LANES; end = w->runs[end].next) {
        run r = w->runs[end];
        if (r.full)
            load_run(b, count, layer, r, samples, true);
        else
            load_run(b, count, layer, r, samples, false);
        count += count_bits(r.lanes);
    }
    for (size_t i = count; i % LANES; i++) { /* spare lanes repeat the last fragment */
        b->rows[i] = b->rows[count - 1];
        b->x[i] = b->x[count - 1];
        b->y[i] = b->y[count - 1];
    }
    b->count = (uint32_t)count;
    shade_batch(w, d);
    count = 0;
    for (int32_t i = first; i != end; i = w->runs[i].next) {
        run r = w->runs[i];
        if (r.full)
            composite_run(w, count, layer, r, samples, translucent, true);
        else
            composite_run(w, count, layer, r, samples, translucent, false);
        count += count_bits(r.lanes);
    }
    return end;
}

INLINE void shade_layer(worker *w, float *layer, int32_t depth, int samples, bool translucent) {
    for (int32_t index = find_runs(w, layer, depth, samples); index != NO_RUN;) {
        group *g = &groups_of(w)[index];
        while (g->first_run != NO_RUN)
            g->first_run = shade_some_runs(w, &w->pass->draws[g->draw], layer, g->first_run,
                                           samples, translucent);
        index = g->next_waiting;
    }
}

INLINE void shade_layers(worker *w, int samples) {
    for (size_t pixel = 0; w->layer_count && pixel < TILE_PIXELS; pixel += LANES) {
        if (!w->layer_counts[pixel / LANES]) continue;
        for (int plane = 0; plane < 3 * samples; plane++)
            vf_store(w->clearness[plane / 3][plane % 3] + pixel, vf_splat(1));
    }
    for (int32_t depth = 0; depth < w->layer_count; depth++)
        shade_layer(w, translucent_layer(w, depth, samples), depth, samples, true);
    shade_layer(w, w->opaque, -1, samples, false);
}

static void shade_tile(worker *w) {
    if (w->pass->samples == 1)
        shade_layers(w, 1);
    else
        shade_layers(w, MAX_SAMPLES);
}

#endif
