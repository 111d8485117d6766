/* The deep loop. In: a tile whose translucent layers are too many for its A-buffer, or have sorted
 * primitives among them. Out: their light.
 *
 * It takes one block at a time, and keeps 20 bytes for each layer of each of its pixels. Time and
 * memory are in proportion to the layers, and a block needs a sixteenth of what a tile would. */
#ifndef ADJ_PIPELINE_DEEP_LOOP_H
#define ADJ_PIPELINE_DEEP_LOOP_H

#include "core/output/composite_deep.h"
#include "core/raster/rasterize.h"
#include "layer_loop.h"
#include "tile_entries.h"

INLINE uint32_t lanes_of_piece(const deep_piece *piece) {
    return (uint32_t)(piece->lanes[0] | piece->lanes[1] | piece->lanes[2] | piece->lanes[3]);
}

/* Returns how many fragments it has. */
INLINE size_t load_piece(const deep_piece *piece, int samples, fragment_list *out, size_t at) {
    uint32_t lanes = lanes_of_piece(piece);
    vf x = pixel_x(piece->pixel), y = pixel_y(piece->pixel);
    if (samples > 1 &&
        (piece->lanes[0] & piece->lanes[1] & piece->lanes[2] & piece->lanes[3]) != lanes) {
        vmask shown[MAX_SAMPLES];
        for (int sample = 0; sample < MAX_SAMPLES; sample++)
            shown[sample] = mask_from_bits(piece->lanes[sample]);
        move_to_centroids(shown, &x, &y);
    }
    vi_store(out->records + at, vi_splat(piece->record));
    vf_store(out->x + at, lanes == ALL_LANES ? x : vf_compress(lanes, x));
    vf_store(out->y + at, lanes == ALL_LANES ? y : vf_compress(lanes, y));
    return count_bits(lanes);
}

INLINE size_t store_piece(tile_samples *s, deep_piece *piece, batch_colours f, size_t at) {
    uint32_t lanes = lanes_of_piece(piece);
    vmask mask = mask_from_bits(lanes);
    const vmask *shown = lanes == ALL_LANES ? NULL : &mask;
    deep_surface *surface = &surfaces_of(&s->deep)[piece->surface];
    surface->kind = f.scene_referred ? SCENE_LIGHT : DISPLAY_LIGHT;
    surface->transmits = f.transmittance != NULL;
    vf *values = add_values(s, piece, surface->transmits ? 7 : 4);
    if (!values) return 0;
    values[0] = vf_saturate(spread_over(lanes, shown, f.alpha + at));
    UNROLL
    for (int c = 0; c < 3; c++) {
        values[1 + c] = light_to_blend(f, spread_over(lanes, shown, f.light[c] + at));
        if (f.transmittance)
            values[4 + c] = vf_saturate(spread_over(lanes, shown, f.transmittance[c] + at));
    }
    return count_bits(lanes);
}

/* Those from `first` on, which are all of one draw. */
static void shade_pieces(const tile *t, const prepared_draw *d, uint32_t first, worker *w) {
    tile_samples *s = &w->samples;
    batch *b = &w->shading.batch;
    while (first < s->deep.piece_count && !s->out_of_memory) {
        uint32_t end = first;
        size_t count = 0;
        while (end < s->deep.piece_count && count <= BATCH - LANES)
            count +=
                load_piece(&pieces_of(&s->deep)[end++], t->pass->samples, &b->fragments, count);
        close_fragment_list(&b->fragments, count);
        shade_batch(t, s, d, b, &w->shading.shaded);
        w->shading.pixels_shaded += count;
        batch_colours f = finish_batch(t, s, d, b, &w->shading.shaded);
        for (size_t at = 0; first < end; first++)
            at += store_piece(s, &pieces_of(&s->deep)[first], f, at);
    }
}

/* A cluster's records are needed only until its pieces are shaded. */
static void collect_clusters(worker_set *all, worker *w, const tile_entries *entries) {
    const tile *t = &w->cluster.tile;
    tile_samples *s = &w->samples;
    int32_t records_used = s->records_used;
    uint32_t group_count = s->group_count;
    for (size_t i = 0; i < entries->count && !s->out_of_memory; i++) {
        const bin_entry *e = &all->store.entries[(uint32_t)entries->keys[i]];
        const prepared_draw *d = &t->pass->draws[e->draw];
        if (!d->translucent || misses_window(e, &w->cluster)) continue;
        uint32_t first = s->deep.piece_count;
        rasterize_cluster(e, &w->cluster, &w->queues, s);
        shade_pieces(t, d, first, w);
        s->records_used = records_used;
        s->group_count = group_count;
    }
}

static void move_front_layer_first(const pass *p, tile_samples *s) {
    float *first = translucent_layer(s, 0, p->samples);
    for (uint32_t pixel = 0; pixel < TILE_PIXELS; pixel++) {
        const float *front = front_layer(p, s, pixel, 0, LANES);
        if (front == s->opaque) continue;
        layer_depths(first, 0)[pixel] = layer_depths(front, 0)[pixel];
        layer_records(first, 0)[pixel] = layer_records(front, 0)[pixel];
    }
}

/* Leaves the A-buffer with one layer, for depth and ids. Returns how many vectors that takes. */
static uint32_t keep_front_layer(const pass *p, tile_samples *s) {
    if (p->frame->surfaces_include_blended) move_front_layer_first(p, s);
    for (size_t i = 0; i < TILE_PIXELS / LANES; i++) s->layer_counts[i] = s->layer_counts[i] > 0;
    return (uint32_t)(2 * p->samples * PLANE_FLOATS + LANES - 1) / LANES;
}

/* `block` is in pixels from the tile's corner. */
static void collect_block(const tile *t, box block, worker_set *all, worker *w,
                          const tile_entries *entries) {
    w->cluster.window = box_from(block, -t->x, -t->y);
    collect_clusters(all, w, entries);
    if (entries->slots.count)
        entries->sorted->collect(t, entries->slots, block, &w->samples, w->light.foreground);
}

/* Starts the tile's light. The opaque layer must have been rasterized. The hooks have been told of
 * the translucent triangles' squares already. */
static void draw_deep_layers(const tile *t, worker_set *all, worker *w,
                             const tile_entries *entries) {
    tile_samples *s = &w->samples;
    pass quiet = *t->pass;
    quiet.debug.on_square = NULL;
    quiet.takes_slow_routes = quiet.what_if || quiet.debug.find_pixels;
    w->cluster.tile.pass = &quiet;
    s->deep.is_collecting = true;
    s->deep.values = &s->layers;
    uint32_t first_value = keep_front_layer(t->pass, s);
    for (int32_t i = 0; i < TILE_PIXELS / (BLOCK * BLOCK) && keep_going(t->pass, all, w); i++) {
        int32_t x = i * BLOCK % TILE, y = i * BLOCK / TILE * BLOCK;
        box block = clip_box((box){x, y, x + BLOCK - 1, y + BLOCK - 1}, whole_tile(t));
        s->deep.surface_count = s->deep.piece_count = 0;
        s->deep.value_count = first_value;
        if (!box_empty(block)) collect_block(t, block, all, w, entries);
        if (s->out_of_memory ||
            !composite_deep_block(&s->deep, pixel_index((uint32_t)x, (uint32_t)y), t->pass->samples,
                                  &w->light))
            all->status = ADJ_ERROR_MEMORY;
    }
    w->cluster.tile.pass = t->pass;
    s->deep.is_collecting = false;
    s->all_blended = s->tinted = true;
}

#endif
