/* Export. In: a tile's opaque layer, or NULL for an empty tile. Out: the caller's depth, ids and w.
 */
#ifndef ADJ_OUTPUT_EXPORT_H
#define ADJ_OUTPUT_EXPORT_H

#include "core/state/hooks.h"
#include "core/state/layout.h"

/* By its triangle's plane of 1/w. */
INLINE float w_at(const tile *t, const tile_samples *s, uint32_t x, uint32_t y) {
    int32_t row = s ? layer_rows(s->opaque, 0)[pixel_index(x, y)] : NO_ROW;
    if (row == NO_ROW) return INFINITY;
    const float *plane = rows_of(s) + row;
    float across =
        (float)x + ((float)sample_offset(t->pass->samples, 0, 0) / SUBPIXELS - TILE_MIDDLE);
    float down =
        (float)y + ((float)sample_offset(t->pass->samples, 0, 1) / SUBPIXELS - TILE_MIDDLE);
    return 1 / (plane[0] * across + plane[1] * down + plane[2]);
}

static void export_depth_and_ids(const tile *t, const tile_samples *s) {
    const adj_target *target = &t->pass->frame->target;
    for (uint32_t y = 0; y < (uint32_t)t->height; y++) {
        size_t start = ((size_t)t->y + y) * target->width + (size_t)t->x;
        for (uint32_t x = 0; target->depth && x < (uint32_t)t->width; x++) {
            float depth = s ? max_f(layer_depths(s->opaque, 0)[pixel_index(x, y)], 0) : 0;
            target->depth[start + x] = (float)camera_depth(t->pass, depth);
        }
        for (uint32_t x = 0; target->w && x < (uint32_t)t->width; x++)
            target->w[start + x] = w_at(t, s, x, y);
        for (uint32_t x = 0; target->ids && x < (uint32_t)t->width; x++)
            target->ids[start + x] =
                identify_row(t->pass, s, s ? layer_rows(s->opaque, 0)[pixel_index(x, y)] : NO_ROW);
    }
}

#endif
