/* What a tile's splats come to. They blend as a screen shows them, and not in linear light, so they
 * are kept apart from the surfaces, and laid over those once they have been encoded. */
#ifndef ADJ_STATE_SPLAT_LIGHT_H
#define ADJ_STATE_SPLAT_LIGHT_H

#include "screen.h"

#include <stdalign.h>

enum { QUADS_IN_TILE = TILE_QUADS * TILE_QUADS, NO_SPLAT = -1 };

typedef struct splat_quad {
    float clear[QUAD_PIXELS]; /* the share of the surfaces and the backdrop that shows through */
    float colour[3][QUAD_PIXELS];
} splat_quad;

typedef struct splat_light {
    alignas(64) splat_quad pixels[QUADS_IN_TILE];
    /* Where a surface is among the splats, a quad is split. Its `pixels` are then the means of
     * these. */
    splat_quad samples[MAX_SAMPLES][QUADS_IN_TILE];
    int32_t owners[QUADS_IN_TILE *
                   QUAD_PIXELS]; /* if wanted: the last slot that found the pixel half clear */
    float clear_of_owners[QUADS_IN_TILE * QUAD_PIXELS]; /* how clear that one left it */
    float nearest_opaque[QUADS_IN_TILE], farthest_opaque[QUADS_IN_TILE];
    bool split[QUADS_IN_TILE];
} splat_light;

/* Less clear than this, a pixel takes no more splats. */
#define ALL_BUT_OPAQUE (1.0f / 255)

/* The slot of the one that makes a pixel's first sample half opaque, or NO_SPLAT. */
static inline int32_t splat_surface(const splat_light *l, size_t pixel) {
    return l->clear_of_owners[pixel] < 0.5f ? l->owners[pixel] : NO_SPLAT;
}

#endif
