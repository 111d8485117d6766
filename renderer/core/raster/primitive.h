/* The interface that every kind of primitive is binned and drawn through. */
#ifndef RASTER_PRIMITIVE_H
#define RASTER_PRIMITIVE_H

#include "core/state/tile_bins.h"
#include "quad_queues.h"

struct visible_cluster;

typedef struct primitive {
    /* Adds entries for a cluster to the bins of the tiles that it may touch. */
    void (*bin)(const pass *p, tile_bins *out, const struct visible_cluster *c);

    /* Tests an open cluster against the tile's depths, and writes records for the samples that it
     * wins. */
    void (*rasterize)(open_cluster *o, quad_queues *q, tile_samples *out);

    /* A sorted primitive (see state/slots.h) has the rest in place of that. `opaque` may be NULL.
     */

    /* Blends a tile's into its foreground. Returns how many pixels that took. */
    uint64_t (*blend)(const tile *t, slot_list list, const tile_samples *opaque, foreground *out);
    /* In a deep tile, adds them to the pieces of one block instead. */
    void (*collect)(const tile *t, slot_list list, box block, tile_samples *s, foreground *out);
    /* Finds the foreground's owners, for depth and ids. */
    void (*find_owners)(const tile *t, slot_list list, const tile_samples *opaque, foreground *out);
    /* Tells the debug hooks. The owners are known if any of them needs that. */
    void (*report)(const tile *t, slot_list list, foreground *front);
} primitive;

#endif
