/* What the coarse stage hands the fine one. */
#ifndef ADJ_RASTER_QUAD_QUEUES_H
#define ADJ_RASTER_QUAD_QUEUES_H

#include "core/state/tile.h"

enum { QUEUE = 1024 };

/* Quads, each as survivor << 8 | quad. */
typedef struct quad_queue {
    alignas(64) int32_t items[QUEUE];
    uint32_t count;
} quad_queue;

/* Gives the alpha of one triangle's row at a vector of points. It belongs to shading, which the
 * rasterizer does not otherwise know. */
typedef struct alpha_source {
    void (*find)(void *context, const prepared_draw *d, int32_t row, const float *x, const float *y,
                 float *alpha);
    void *context;
} alpha_source;

typedef struct quad_queues {
    quad_queue partial, whole;
    uint16_t span_masks[MAX_SAMPLES][TILE_QUADS * TILE_QUADS]; /* of partial ones, if from spans */
    alpha_source alpha;
    bool wrote_samples;
    uint64_t pixels_tested, pixels_covered;
} quad_queues;

#endif
