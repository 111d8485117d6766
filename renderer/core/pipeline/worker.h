/* One thread's memory. Each stage is handed only its own part of it. */
#ifndef ADJ_PIPELINE_WORKER_H
#define ADJ_PIPELINE_WORKER_H

#include "core/raster/open_cluster.h"
#include "core/raster/quad_queues.h"
#include "core/shade/scratch.h"

typedef struct tile_counters {
    raster_counts raster;
    uint64_t active_tiles;
    uint64_t raster_ns, shade_ns, resolve_ns;
} tile_counters;

typedef struct worker {
    tile_samples samples;
    tile_light light;
    open_cluster cluster;
    quad_queues queues;
    shading_scratch shading;
    tile_bins bins;
    buffer keys;      /* a tile's entries, for sorting */
    buffer slot_keys; /* likewise its slots */
    buffer foreground;
    tile_counters counters;
    uint32_t index;
} worker;

enum { GROWING_BUFFERS = 10 };

/* The buffers that grow with the busiest tile. */
static inline buffer *growing_buffer(worker *w, int which) {
    return (buffer *[GROWING_BUFFERS]){&w->keys,
                                       &w->samples.layers,
                                       &w->samples.records,
                                       &w->samples.group_draws,
                                       &w->shading.lists,
                                       &w->slot_keys,
                                       &w->foreground,
                                       &w->samples.deep.surfaces,
                                       &w->samples.deep.pieces,
                                       &w->samples.deep.order}[which];
}

/* All of a renderer's workers, and what they share. */
typedef struct worker_set {
    worker *each[ADJ_MAX_THREADS];
    uint32_t count;
    atomic_int status; /* an adj_status; anything but ADJ_OK stops the work */
    entry_store store;
} worker_set;

#endif
