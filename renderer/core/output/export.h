/* Export. In: a tile's opaque layer, or NULL for an empty tile. Out: the caller's depth and ids. */
#ifndef ADJ_OUTPUT_EXPORT_H
#define ADJ_OUTPUT_EXPORT_H

#include "core/state/hooks.h"
#include "core/state/layout.h"

static void export_depth_and_ids(const tile *t, const tile_samples *s) {
    const adj_target *target = &t->pass->frame->target;
    for (uint32_t y = 0; y < (uint32_t)t->height; y++) {
        size_t start = ((size_t)t->y + y) * target->width + (size_t)t->x;
        for (uint32_t x = 0; target->depth && x < (uint32_t)t->width; x++) {
            float depth = s ? max_f(layer_depths(s->opaque, 0)[pixel_index(x, y)], 0) : 0;
            target->depth[start + x] = (float)camera_depth(t->pass, depth);
        }
        for (uint32_t x = 0; target->ids && x < (uint32_t)t->width; x++)
            target->ids[start + x] =
                identify_row(t->pass, s, s ? layer_rows(s->opaque, 0)[pixel_index(x, y)] : NO_ROW);
    }
}

#endif
