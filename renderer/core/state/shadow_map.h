/* Depth as the key light sees it. The shadow pass draws it, and shading reads it. */
#ifndef ADJ_STATE_SHADOW_MAP_H
#define ADJ_STATE_SHADOW_MAP_H

#include <stdint.h>

enum {
    SHADOW_BORDER = 8, /* empty texels all round, so that the filter never leaves the map */
    SHADOW_FAR = 4096, /* depths leave room at both ends for a receiver's slope and bias */
    SHADOW_DEPTHS = 57344,
    SHADOW_CELL_BITS = 3
};

typedef struct shadow_map {
    uint16_t *texels; /* NULL if the frame has no shadows */
    int32_t *cells;   /* of each 8x8 texels: the highest in the low half, and the lowest in the high
                         half */
    int32_t size, stride, cell_stride;
    float to_map[3][4];     /* from a position to texels and depth */
    float light_axes[3][3]; /* the directions of those three */
    float texel_size;       /* in the world */
    float viewer_step;      /* see viewer_step_texels() */
    bool is_read_narrowly;  /* by a filter that lets almost no light into a crease */
    float direction[3];     /* that the light travels, before any jitter */
    float depth_scale;      /* from its pass's depths, which in a cascade reach back to the light */
    const struct shadow_map *cascades; /* the finest first */
    uint32_t cascade_count;
} shadow_map;

#endif
