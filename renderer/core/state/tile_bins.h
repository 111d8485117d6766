/* For each tile, the clusters that may touch it. Workers fill lists of their own, and take their
 * entries a block at a time from one store. */
#ifndef ADJ_STATE_TILE_BINS_H
#define ADJ_STATE_TILE_BINS_H

#include "core/base/buffer.h"
#include "core/objects/mesh.h"

#include <stdatomic.h>

enum { ENTRY_BLOCK = 128 };

/* Some triangles of one cluster that may touch one tile. */
typedef struct bin_entry {
    uint64_t triangles[CLUSTER_TRIANGLES / 64];
    uint32_t next, draw, cluster;
    float nearest;                    /* no sample of them is nearer than this */
    uint8_t left, top, right, bottom; /* in quads */
    uint16_t cutting_planes;          /* a bit for each clip plane that may cut the cluster */
    bool counted;                     /* already in triangles_drawn */
} bin_entry;

typedef struct entry_store {
    bin_entry *entries;
    uint32_t capacity;
    atomic_uint_fast64_t claimed; /* goes on counting past the capacity */
} entry_store;

/* One worker's. */
typedef struct tile_bins {
    entry_store *store;
    buffer lasts; /* for each tile its last entry or ADJ_NONE, then that of a bin that all read */
    uint32_t next_entry, end_entry;
    bin_entry spilled; /* takes the writes once the store has run out */
    uint64_t triangles_drawn;
} tile_bins;

static inline uint32_t *last_entry(const tile_bins *b, uint32_t tile) {
    return (uint32_t *)b->lasts.data + tile;
}

#endif
