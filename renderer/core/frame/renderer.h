/* What a renderer keeps from one frame to the next. */
#ifndef ADJ_FRAME_RENDERER_H
#define ADJ_FRAME_RENDERER_H

#include "core/base/pool.h"
#include "draw_list.h"
#include "worker.h"

struct adj_renderer {
    adj_isa isa;
    const kernels *kernels;
    pool *pool;
    crew crew;
    draw_list list;
    buffer entries;
    buffer shadow_texels; /* each pass that draws a texture has its memory here */
    uint64_t parallel_ns; /* of this frame */
};

#endif
