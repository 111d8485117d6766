/* What the coarse stage hands the fine one. */
#ifndef ADJ_RASTER_QUAD_QUEUES_H
#define ADJ_RASTER_QUAD_QUEUES_H

#include "core/state/batch.h"
#include "core/state/tile.h"

#include "open_cluster.h"

enum { QUEUE = 1024 };

/* Quads, each as survivor << 8 | quad. */
typedef struct quad_queue {
    alignas(64) int32_t items[QUEUE];
    uint32_t count;
} quad_queue;

/* Shading finds a cut-out's alpha, and the rasterizer knows it only through this. */
typedef struct alpha_source {
    fragment_list *fragments; /* in */
    void (*find)(void *context, const prepared_draw *d);
    void *context;
    const float *alpha, *graininess; /* out: a stream each */
} alpha_source;

/* Vectors of a cut-out's samples that wait for their alpha. */
enum { MOST_PENDING = 64 };
typedef struct pending_samples {
    alignas(64) float depths[MOST_PENDING][MAX_SAMPLES][MAX_LANES];
    struct {
        int32_t record;
        uint16_t pixel, any, lanes[MAX_SAMPLES];
    } vectors[MOST_PENDING];
    uint32_t count, fragments;
} pending_samples;

/* Samples inside small triangles, which wait for their depth test. */
enum { COVERED_SAMPLES = 1024 };
typedef struct covered_samples {
    alignas(64) int32_t places[COVERED_SAMPLES]; /* of their depths, in the opaque layer */
    float depths[COVERED_SAMPLES];
    int32_t records[COVERED_SAMPLES];
    int32_t tested[MAX_LANES]; /* pixels, by each lane */
    uint32_t count;
} covered_samples;

typedef struct raster_counts {
    uint64_t triangles_drawn, pixels_tested, pixels_covered;
} raster_counts;

static inline void add_counts(raster_counts *sum, raster_counts more) {
    sum->triangles_drawn += more.triangles_drawn;
    sum->pixels_tested += more.pixels_tested;
    sum->pixels_covered += more.pixels_covered;
}

typedef struct quad_queues {
    covered_samples covered;
    quad_queue partial, whole;
    uint16_t span_masks[MAX_SAMPLES][TILE_QUADS * TILE_QUADS]; /* of partial ones, if from spans */
    alpha_source alpha;
    pending_samples pending;
    int32_t may_have_won[SURVIVORS]; /* not 0 for each survivor that may own a sample */
    bool wrote_samples;
    raster_counts counts; /* since they were last taken */
} quad_queues;

static inline raster_counts take_counts(quad_queues *q) {
    raster_counts counts = q->counts;
    q->counts = (raster_counts){0};
    return counts;
}

#endif
