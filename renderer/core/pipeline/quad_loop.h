/* The quad shader's loop. In: a tile's samples. Out: the finished pixels of its opaque surfaces,
 * and the light of its quads that have translucent layers. See shade/quad_batch.h. */
#ifndef PIPELINE_QUAD_LOOP_H
#define PIPELINE_QUAD_LOOP_H

#include "core/output/quad_colours.h"
#include "core/shade/mixed_quads.h"
#include "core/shade/stepped_quads.h"

/* What shading one layer works with. */
typedef struct quad_sweep {
    quad_batch batches[2];
    quad_batch *filling, *waiting; /* a batch waits for its texels while the next is filled */
    quad_lists lists;
    int32_t taken[TILE_VECTORS + LANES]; /* the items of the draw in hand */
    const tile *tile;
    const tile_samples *samples;
    const int32_t *records; /* of the layer */
    tile_light *light;
    uint64_t pixels_shaded;
} quad_sweep;

/* Finishes the batch that waits, and has the one that was being filled take its place. */
static void pass_batch_on(quad_sweep *w) {
    quad_batch *b = w->waiting;
    if (b->count) {
        colour_quad_batch(b, w->filling);
        if (b->draw.draw->translucent)
            blend_quad_batch(b, w->light->samples);
        else
            encode_quad_batch(w->tile, w->samples, b, w->light);
    }
    b->count = b->two_levels = 0;
    b->draw = w->filling->draw;
    w->waiting = w->filling;
    w->filling = b;
}

/* A quad that cannot be stepped joins the mixed ones. */
static void shade_stepped_quads(quad_sweep *w, const quad_draw *d, uint32_t count) {
    const adj_texture *texture = d->map ? d->map->texture : NULL;
    quad_plans plans;
    for (uint32_t i = 0; i < count; i += LANES) {
        uint32_t lanes = lanes_below(count, i),
                 stepped = plan_quads(d, w->records, w->taken + i, lanes, &plans);
        for (uint32_t left = lanes ^ stepped; left; left &= left - 1)
            for (size_t part = 0; part < QUAD_PIXELS; part += LANES)
                add_item(&w->lists.mixed, w->samples, w->records,
                         item_pixel(w->taken[i + lowest_bit(left)]) + part, ALL_LANES);
        w->pixels_shaded += count_bits(stepped) * QUAD_PIXELS;
        for (; stepped; stepped &= stepped - 1) {
            size_t lane = lowest_bit(stepped);
            step_quad(texture, &plans, lane, item_pixel(w->taken[i + lane]), w->filling);
            if (w->filling->count == BATCH_VECTORS) pass_batch_on(w);
        }
    }
    if (w->filling->count) pass_batch_on(w);
}

static void shade_mixed_quads(quad_sweep *w, uint32_t count) {
    for (uint32_t i = 0; i < count; i += BATCH_VECTORS) {
        fill_mixed_batch(&(mixed_request){w->samples, w->records, w->taken + i,
                                          min_u(count - i, BATCH_VECTORS), &w->lists.mixed},
                         w->filling);
        for (size_t k = 0; k < w->filling->count; k++)
            w->pixels_shaded += count_bits(w->filling->lanes[k]);
        pass_batch_on(w);
    }
}

static void shade_listed_quads(quad_sweep *w) {
    item_list *whole = &w->lists.whole, *mixed = &w->lists.mixed;
    while (whole->count || mixed->count) {
        quad_draw d =
            describe_group(w->tile->pass, w->samples, (whole->count ? whole : mixed)->groups[0]);
        w->filling->draw = d;
        shade_stepped_quads(w, &d, (uint32_t)take_group(whole, d.group, w->taken));
        shade_mixed_quads(w, (uint32_t)take_group(mixed, d.group, w->taken));
    }
}

/* The layers go from front to back. Returns how many fragments they have. */
static uint64_t shade_by_quads(const tile *t, const tile_samples *s, tile_light *light) {
    quad_sweep w;
    w.tile = t;
    w.samples = s;
    w.light = light;
    w.filling = &w.batches[0];
    w.waiting = &w.batches[1];
    w.pixels_shaded = w.filling->count = w.waiting->count = w.filling->two_levels = 0;
    if (s->layer_count) clear_layered_quads(s, light->samples);
    for (int32_t i = 0; i < s->layer_count; i++) {
        w.records = layer_records(translucent_layer(s, i, 1), 0);
        list_quads(s, w.records, i, &w.lists);
        shade_listed_quads(&w);
    }
    w.records = layer_records(s->opaque, 0);
    list_quads(s, w.records, OPAQUE_LAYER, &w.lists);
    shade_listed_quads(&w);
    pass_batch_on(&w);
    return w.pixels_shaded;
}

#endif
