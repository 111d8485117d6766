/* In: covered samples of a deep tile. Out: the pieces and surfaces of its block, as yet unshaded.
 */
#ifndef ADJ_RASTER_DEEP_PIECES_H
#define ADJ_RASTER_DEEP_PIECES_H

#include "core/state/layout.h"
#include "open_cluster.h"

/* These two give NULL if there is no memory. */
static deep_surface *add_deep_surface(tile_samples *s) {
    deep_layers *d = &s->deep;
    s->out_of_memory |= !make_room_for(&d->surfaces, d->surface_count, 1, sizeof(deep_surface));
    return s->out_of_memory ? NULL : &surfaces_of(d)[d->surface_count++];
}

INLINE deep_piece *add_deep_piece(tile_samples *s, uint32_t surface, size_t pixel) {
    deep_layers *d = &s->deep;
    s->out_of_memory |= !make_room_for(&d->pieces, d->piece_count, 1, sizeof(deep_piece));
    if (s->out_of_memory) return NULL;
    deep_piece *piece = &pieces_of(d)[d->piece_count];
    piece->surface = surface;
    piece->pixel = (uint32_t)pixel;
    piece->previous = surfaces_of(d)[surface].last_piece;
    surfaces_of(d)[surface].last_piece = d->piece_count++;
    return piece;
}

/* Returns room for a piece's vectors, or NULL. */
INLINE vf *add_values(tile_samples *s, deep_piece *piece, uint32_t count) {
    deep_layers *d = &s->deep;
    s->out_of_memory |= !make_room_for(d->values, d->value_count, count, sizeof(vf));
    if (s->out_of_memory) return NULL;
    piece->values = d->value_count;
    d->value_count += count;
    return (vf *)d->values->data + piece->values;
}

/* Gives each survivor a surface, in their order. Its typical depth is in the middle of its box. */
static void add_survivors_as_surfaces(const open_cluster *o, tile_samples *out) {
    const survivors *s = &o->survivors;
    for (uint32_t i = 0; i < s->count; i++) {
        deep_surface *to = add_deep_surface(out);
        if (!to) return;
        uint32_t triangle = o->draw->first_triangle + identify_survivor(o, i).triangle;
        *to = (deep_surface){s->depth_a[i], s->depth_b[i], .nearest = s->nearest[i],
                             .rank = (int32_t)(triangle + 0x80000000), .last_piece = ADJ_NONE};
        for (int sample = 0; sample < o->tile.pass->samples; sample++)
            to->depth_c[sample] = s->depth_c[sample][i];
        int32_t x = (s->left[i] + s->right[i]) / 2 - TILE_MIDDLE,
                y = (s->top[i] + s->bottom[i]) / 2 - TILE_MIDDLE;
        to->typical_depth =
            min_f(to->depth_a * (float)x + to->depth_b * (float)y + to->depth_c[0], to->nearest);
    }
}

__attribute__((noinline)) static void collect_samples(const open_cluster *o, tile_samples *out,
                                                      size_t pixel,
                                                      const uint16_t lanes[MAX_SAMPLES],
                                                      int32_t record) {
    uint32_t survivor = (uint32_t)(record - out->records_used) / (uint32_t)o->draw->record_floats;
    deep_piece *piece =
        out->out_of_memory
            ? NULL
            : add_deep_piece(out, out->deep.surface_count - o->survivors.count + survivor, pixel);
    if (!piece) return;
    memcpy(piece->lanes, lanes, sizeof piece->lanes);
    piece->record = record;
}

#endif
