/* What a renderer keeps from one frame to the next. */
#ifndef ADJ_FRAME_RENDERER_H
#define ADJ_FRAME_RENDERER_H

#include "core/base/pool.h"
#include "core/state/worker.h"

struct adj_renderer {
    adj_isa isa;
    const kernels *kernels;
    pool *pool;
    uint32_t worker_count;
    worker *workers[ADJ_MAX_THREADS];
    buffer draws, posed, entries, shadow_texels;
    pass pass;
    uint64_t parallel_ns; /* of this frame */
};

/* Checks everything in a frame that the stages rely on. */
adj_status adj_check_frame(const adj_frame *frame);

#endif
