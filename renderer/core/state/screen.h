/* How the screen is measured and divided. Positions are in subpixels from its centre, with y down.
 */
#ifndef ADJ_STATE_SCREEN_H
#define ADJ_STATE_SCREEN_H

#include "adjugate_debug.h"
#include "core/base/scalar.h"

enum { TILE = ADJ_TILE_SIZE, BLOCK = ADJ_BLOCK_SIZE, QUAD = ADJ_QUAD_SIZE, MAX_SAMPLES = 4 };
enum { QUAD_PIXELS = QUAD * QUAD, TILE_QUADS = TILE / QUAD /* along one side */, MAX_LANES = 16 };
enum { SUBPIXEL_BITS = 8, SUBPIXELS = 1 << SUBPIXEL_BITS };

/* A vertex is near if w is in this range and x/w and y/w are inside the guard band. */
#define NEAR_MIN_W 0x1p-100f
#define NEAR_MAX_W 0x1p100f
#define GUARD_BAND_SUBPIXELS (0x1p22f - 1)

/* The centre of pixel column or row `index` on a screen `size` pixels wide or high. */
static inline int32_t pixel_centre(int32_t index, int32_t size) {
    return index * SUBPIXELS + SUBPIXELS / 2 - size * (SUBPIXELS / 2);
}

/* Where a sample lies from its pixel's centre: the rotated grid of Direct3D and Vulkan. */
static inline int32_t sample_offset(int samples, int sample, int axis) {
    static const int8_t offsets[4][2] = {{-32, -96}, {96, -32}, {-96, 32}, {32, 96}};
    return samples == 1 ? 0 : offsets[sample][axis];
}

/* No sample is farther than this from its pixel's centre along either axis. */
static inline int32_t sample_spread(int samples) { return samples == 1 ? 0 : 96; }

/* A rectangle, with both ends included. */
typedef struct box {
    int32_t left, top, right, bottom;
} box;

static inline box clip_box(box b, box to) {
    return (box){max_i(b.left, to.left), max_i(b.top, to.top), min_i(b.right, to.right),
                 min_i(b.bottom, to.bottom)};
}

static inline box join_boxes(box a, box b) {
    return (box){min_i(a.left, b.left), min_i(a.top, b.top), max_i(a.right, b.right),
                 max_i(a.bottom, b.bottom)};
}

/* The same box, measured from (x, y). */
static inline box box_from(box b, int32_t x, int32_t y) {
    return (box){b.left - x, b.top - y, b.right - x, b.bottom - y};
}

static inline bool box_empty(box b) { return b.right < b.left || b.bottom < b.top; }

#endif
