/* The memory that shading a tile works in. */
#ifndef ADJ_SHADE_SCRATCH_H
#define ADJ_SHADE_SCRATCH_H

#include "core/state/batch.h"
#include "core/state/tile.h"

/* The lanes of one vector of pixels whose sample `sample` is the first to show some triangle. A
 * full run has every sample of every lane, and may go on for many vectors. */
typedef struct run {
    int16_t next;
    uint16_t lanes, sample_and_pixel;
    uint16_t full_pixels; /* 0 unless it is full */
} run;

/* A group's runs that are waiting to be shaded. */
typedef struct run_list {
    int32_t first_run, last_run, next_waiting;
} run_list;

typedef struct shading_scratch {
    batch batch;
    shaded shaded;
    int_stream places, sample_counts; /* of its fragments, if they may have only some samples */
    stream graininess;                /* of a cut-out, for its alpha test */
    run runs[MAX_SAMPLES * TILE_PIXELS];
    buffer lists; /* one for each group */
    uint64_t pixels_shaded;
} shading_scratch;

#endif
