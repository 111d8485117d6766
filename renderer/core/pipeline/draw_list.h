/* A frame's draws, with their work numbered so that the threads can share it out. */
#ifndef ADJ_PIPELINE_DRAW_LIST_H
#define ADJ_PIPELINE_DRAW_LIST_H

#include "core/base/buffer.h"
#include "core/raster/primitive.h"

typedef struct draw_list {
    buffer draws, posed, slot_memory;
    slots slots;
    uint32_t frame_count, count; /* without the coarse draws, and with them */
    uint32_t share_count;
    uint64_t triangles;
    bool any_posed;
} draw_list;

/* It also finds room for posed geometry and slots. False if there is none. `primitives` are by
 * topology. */
bool adj_list_draws(const adj_frame *frame, const primitive *primitives, draw_list *list);

/* The draw that holds one of the frame's shares. */
uint32_t adj_draw_of_share(const draw_list *list, uint32_t index);

/* A box in a mesh's own space, and where that is in the world. */
typedef struct placed_box {
    float low[3], high[3];
    float transform[16];
} placed_box;

placed_box adj_placed_box(const prepared_draw *d);

/* Around a posed draw, in its mesh's own space. */
void adj_find_box(const prepared_draw *d, float low[3], float high[3]);

static inline prepared_draw *listed_draws(const draw_list *list) { return list->draws.data; }

#endif
