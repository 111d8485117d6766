/* What a renderer keeps from one frame to the next. */
#ifndef PIPELINE_RENDERER_H
#define PIPELINE_RENDERER_H

#include "core/base/pool.h"
#include "draw_list.h"
#include "kept_maps.h"
#include "pass_type.h"

/* The stages and the passes, compiled once for each instruction set. */
typedef struct kernels {
    void (*pose_pack)(const prepared_draw *d, uint32_t index);
    void (*bin_share)(const pass *p, tile_bins *out, uint32_t draw, uint32_t index);
    void (*draw_tile)(const pass *p, worker_set *all, worker *w, uint32_t index);
    const primitive *primitives; /* by topology */
    const pass_type *const *passes;
    size_t pass_count;
    const pass_type *probe_pass; /* which no picture has */
} kernels;

/* The refinement that is under way, and what must stay the same if it is to be carried on. */
typedef struct refinement_state {
    buffer sums;
    uint32_t iterations;
    int32_t width, height;
    adj_shading shading;
    float radius;
    size_t planes;
} refinement_state;

/* Of the frame that is being drawn. */
typedef struct frame_clock {
    uint64_t start_ns;
    uint64_t shared_ns;      /* that has gone on jobs which the threads shared */
    const char *pass_name;   /* that is running */
    const adj_debug *tracer; /* NULL unless it has on_span */
} frame_clock;

struct adj_renderer {
    adj_isa isa;
    const kernels *kernels;
    pool *pool;
    worker_set workers;
    draw_list list;
    buffer entries;
    kept_maps maps;
    buffer light_index;
    buffer turned_environment;
    buffer kept_tiles; /* of the pass that is running */
    refinement_state refinement;
    frame_clock clock;
    adj_pass_stats pass_stats[MAX_PASSES];
};

#endif
