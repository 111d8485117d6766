/* A texture as the sampler reads it. Every mip level has a border one texel wide that holds what
 * wrapping would find there, so the four texels of a bilinear tap are always two adjacent pairs. */
#ifndef ADJ_TEXTURE_H
#define ADJ_TEXTURE_H

#include "adjugate.h"

enum { MAX_LEVELS = 16 };

struct adj_texture {
    int32_t width[MAX_LEVELS], height[MAX_LEVELS]; /* without the border */
    int32_t start[MAX_LEVELS];                     /* of the border's corner, in texels */
    int32_t last_level;
    bool linear;
    adj_filter magnify, minify;
    adj_mipmap mipmap;
    adj_wrap wrap_u, wrap_v;
    int32_t *texels;
};

static inline uint8_t *texture_row(const adj_texture *t, int level, int32_t y) {
    return (uint8_t *)(t->texels + t->start[level] + (y + 1) * (t->width[level] + 2) + 1);
}

/* Fills every level after the first, without its border. */
void adj_build_mipmaps(adj_texture *texture);

#endif
