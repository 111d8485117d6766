/* A map that a pass has drawn, described so that it can be shown without knowing which it is. */
#ifndef STATE_MAP_IMAGE_H
#define STATE_MAP_IMAGE_H

#include "pass_outputs.h"

typedef enum texel_type {
    TEXEL_DEPTH_16, /* greater is nearer, and 0 is nothing; likewise the next, in a float */
    TEXEL_DEPTH,
    TEXEL_LIGHT_LEFT, /* a float from 0 to 1, like the next */
    TEXEL_LIGHT_TAKEN,
    TEXEL_COLOUR_TAKEN, /* three such */
    TEXEL_LIGHT         /* linear r, g, b, a, times alpha */
} texel_type;

typedef struct map_image {
    const void *texels; /* NULL if there is no such map */
    texel_type type;
    int32_t width, height;
    size_t texel_bytes;
    int32_t stride; /* in texels */
    bool mirrored;  /* left to right */
} map_image;

static inline map_image render_texture_image(const render_texture *m, texel_type type) {
    return (map_image){m->texels,         type,        m->width[0], m->height[0],
                       4 * sizeof(float), m->width[0], false};
}

static inline map_image lamp_map_image(const lamp_maps *all, uint32_t index, texel_type type,
                                       size_t floats) {
    if (index >= all->count) return (map_image){0};
    const lamp_map *m = &all->maps[index];
    return (map_image){m->texels, type, m->size, m->size, floats * sizeof(float), m->size, false};
}

#endif
