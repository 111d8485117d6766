/* A texture as the sampler reads it. Every mip level has a border one texel wide that holds what
 * wrapping would find there, so the four texels of a bilinear tap are always two adjacent pairs. */
#ifndef ADJ_OBJECTS_TEXTURE_H
#define ADJ_OBJECTS_TEXTURE_H

#include "adjugate.h"

enum { MAX_LEVELS = 16 };

/* Four channels of 15 bits, ready to be filtered. */
typedef struct wide_texel {
    uint16_t channels[4];
} wide_texel;

enum {
    SRGB_KNEE = 3281,
    SRGB_SLOPE = 2553,
    SRGB_SQUARE = 22868,
    SRGB_CUBE = 10137,
    SRGB_WHITE = 31590,
    LINEAR_WHITE = 255 << 7
};

/* Linear light, up to SRGB_WHITE. The line and cubic were fitted to the curve: every code comes out
 * within a third of a step of its true value. */
static inline uint16_t srgb_to_wide(uint32_t code) {
    uint32_t x = code << 8, t = x > SRGB_KNEE ? x - SRGB_KNEE : 0;
    return (uint16_t)((x * SRGB_SLOPE >> 16) +
                      ((t * t >> 16) * (SRGB_SQUARE + (t * SRGB_CUBE >> 16)) >> 16));
}

struct adj_texture {
    int32_t width[MAX_LEVELS], height[MAX_LEVELS]; /* without the border */
    int32_t start[MAX_LEVELS];                     /* of the border's corner, in texels */
    /* How much of a level's partial alpha comes from averaging holes with solid, from 0 to 1. */
    float graininess[MAX_LEVELS + 1];
    int32_t last_level;
    bool linear;
    adj_filter magnify, minify;
    adj_mipmap mipmap;
    adj_wrap wrap_u, wrap_v;
    bool wide; /* the texels are wide_texels, and not four bytes each */
    void *texels;
};

static inline uint8_t *texture_row(const adj_texture *t, int level, int32_t y) {
    return (uint8_t *)((int32_t *)t->texels + t->start[level] + (y + 1) * (t->width[level] + 2) +
                       1);
}

#endif
