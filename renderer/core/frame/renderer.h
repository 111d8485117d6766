/* What a renderer keeps from one frame to the next. */
#ifndef ADJ_FRAME_RENDERER_H
#define ADJ_FRAME_RENDERER_H

#include "core/base/pool.h"
#include "draw_list.h"
#include "worker.h"

/* Each pass that draws a map has its memory in one of these. */
enum {
    FOR_SHADOW,
    FOR_TINT,
    FOR_LAMPS,
    FOR_GROUND,
    FOR_OCCLUSION,
    FOR_BEHIND,
    FOR_MIRROR,
    FOR_BUNDLES,
    FOR_SUMS,
    MAP_BUFFERS
};

struct adj_renderer {
    adj_isa isa;
    const kernels *kernels;
    pool *pool;
    crew crew;
    draw_list list;
    buffer entries;
    buffer map_memory[MAP_BUFFERS];
    bundle bundles[BUNDLES];
    uint32_t refined_passes, refined_size[2]; /* what the sums hold */
    uint64_t parallel_ns;                     /* of this frame */
};

#endif
