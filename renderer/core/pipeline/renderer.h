/* What a renderer keeps from one frame to the next. */
#ifndef PIPELINE_RENDERER_H
#define PIPELINE_RENDERER_H

#include "casters.h"
#include "core/base/pool.h"
#include "draw_list.h"
#include "pass_type.h"

enum { MAX_PASSES = 16 };

/* The stages and the passes, compiled once for each instruction set. */
typedef struct kernels {
    void (*pose_pack)(const prepared_draw *d, uint32_t index);
    void (*bin_share)(const pass *p, tile_bins *out, uint32_t draw, uint32_t index);
    void (*draw_tile)(const pass *p, worker_set *all, worker *w, uint32_t index);
    const primitive *primitives; /* by topology */
    const pass_type *const *passes;
    size_t pass_count;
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

/* Room for one lamp's maps, which is that lamp's for as long as it has any. */
typedef struct lamp_slot {
    buffer texels;
    uint32_t light;     /* its place in the frame */
    uint64_t signature; /* of what the texels show */
} lamp_slot;

struct adj_renderer {
    adj_isa isa;
    const kernels *kernels;
    pool *pool;
    worker_set workers;
    draw_list list;
    buffer entries;
    buffer pass_memory[MAX_PASSES];       /* by row of the table */
    uint64_t pass_signatures[MAX_PASSES]; /* of the frame that each memory was last drawn for */
    lamp_slot lamp_shadows[ADJ_MAX_SHADOWED_LAMPS], lamp_tints[ADJ_MAX_SHADOWED_LAMPS];
    caster_history casters;
    buffer light_index;
    buffer turned_environment;
    buffer kept_tiles; /* of the pass that is running */
    refinement_state refinement;
    frame_clock clock;
    adj_pass_stats pass_stats[MAX_PASSES];
};

#endif
