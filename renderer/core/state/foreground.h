/* The foreground is what a tile's sorted primitives come to. They blend as a screen shows them, and
 * not in linear light, so they are kept apart from the surfaces, and laid over those once they have
 * been encoded. */
#ifndef STATE_FOREGROUND_H
#define STATE_FOREGROUND_H

#include "screen.h"
#include "slots.h"

#include <stdalign.h>

enum { QUADS_IN_TILE = TILE_QUADS * TILE_QUADS };

typedef struct foreground_quad {
    float clear[QUAD_PIXELS]; /* the share of the surfaces and the backdrop that shows through */
    float colour[3][QUAD_PIXELS];
} foreground_quad;

typedef struct foreground {
    alignas(64) foreground_quad pixels[QUADS_IN_TILE];
    /* Where a surface is among the sorted primitives, a quad is split. Its `pixels` are then the
     * means of these. */
    foreground_quad samples[MAX_SAMPLES][QUADS_IN_TILE];
    int32_t owners[QUADS_IN_TILE *
                   QUAD_PIXELS]; /* if wanted: the last slot that found the pixel half clear */
    float clear_of_owners[QUADS_IN_TILE * QUAD_PIXELS]; /* how clear that one left it */
    bool split[QUADS_IN_TILE];
} foreground;

/* Less clear than this, a pixel takes no more primitives. */
#define ALL_BUT_OPAQUE (1.0f / 255)

/* The slot of the one that makes a pixel's first sample half opaque, or NO_SLOT. */
static inline int32_t foreground_surface(const foreground *l, size_t pixel) {
    return l->clear_of_owners[pixel] < 0.5f ? l->owners[pixel] : NO_SLOT;
}

#endif
