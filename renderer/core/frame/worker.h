/* One thread's memory. Each stage is handed only its own part of it. */
#ifndef ADJ_FRAME_WORKER_H
#define ADJ_FRAME_WORKER_H

#include "core/raster/open_cluster.h"
#include "core/raster/quad_queues.h"
#include "core/shade/scratch.h"

typedef struct tile_counters {
    uint64_t triangles_drawn, active_tiles;
    uint64_t raster_ns, shade_ns, resolve_ns;
} tile_counters;

typedef struct worker {
    tile_samples samples;
    tile_light light;
    open_cluster cluster;
    quad_queues queues;
    shading_scratch shading;
    bins bins;
    buffer keys; /* a tile's entries, for sorting */
    tile_counters counters;
    uint32_t index;
} worker;

enum { GROWING_BUFFERS = 5 };

/* The buffers that grow with the busiest tile. */
static inline buffer *growing_buffer(worker *w, int which) {
    return (buffer *[GROWING_BUFFERS]){&w->keys, &w->samples.layers, &w->samples.rows,
                                       &w->samples.group_draws, &w->shading.lists}[which];
}

/* What the workers share. */
typedef struct crew {
    worker *workers[ADJ_MAX_THREADS];
    uint32_t count;
    atomic_int status; /* an adj_status; anything but ADJ_OK stops the work */
    entry_store store;
} crew;

/* The stages, compiled once for each instruction set. */
typedef struct kernels {
    void (*pose_pack)(const prepared_draw *d, uint32_t index);
    void (*bin_pack)(const pass *p, bins *out, uint32_t draw, uint32_t index);
    void (*draw_tile)(const pass *p, crew *c, worker *w, uint32_t index);
    void (*search_horizons)(const occlusion_map *m, uint32_t job);
    void (*blur_horizons)(const occlusion_map *m, uint32_t job);
} kernels;

extern const kernels adj_kernels_portable, adj_kernels_avx2, adj_kernels_avx512, adj_kernels_neon;

#endif
