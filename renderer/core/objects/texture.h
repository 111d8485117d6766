/* A texture as the sampler reads it. Every mip level has a border one texel wide that holds what
 * wrapping would find there, so the four texels of a bilinear tap are always two adjacent pairs. */
#ifndef ADJ_OBJECTS_TEXTURE_H
#define ADJ_OBJECTS_TEXTURE_H

#include "version.h"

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

/* A material's maps in one place, so that one tap fetches them all. Colour is the square root of
 * linear light. The normal has unit length, which leaves z to be inferred. */
enum { COMBINED_OCCLUSION = 3, COMBINED_NORMAL, COMBINED_ROUGHNESS = 6, COMBINED_CHANNELS = 8 };
typedef struct combined_texel {
    uint8_t channels[COMBINED_CHANNELS]; /* r, g, b, occlusion; x, y, roughness, metal */
} combined_texel;

typedef enum texel_kind { TEXELS_NARROW /* four bytes */, TEXELS_WIDE, TEXELS_COMBINED } texel_kind;

enum { LIT_CELLS = 64 };

struct adj_texture {
    int32_t width[MAX_LEVELS], height[MAX_LEVELS]; /* without the border */
    int32_t start[MAX_LEVELS];                     /* of the border's corner, in texels */
    /* For each level, the share of its partial alpha that came from averaging holes with solid
     * texels, as against alpha that was painted soft. A cut-out is dithered by that much. */
    float graininess[MAX_LEVELS + 1];
    /* A grid over the texture, with 0 for each cell that is black, as are its neighbours, and 1 for
     * the others. A lookup reads 16 bytes. */
    uint8_t lit_cells[LIT_CELLS * LIT_CELLS + 16];
    bool has_black_cells;
    float hole_alpha; /* under this there is no surface, even if it is blended; 0 with no holes */
    object_version version;
    int32_t last_level;
    bool linear;
    adj_filter magnify, minify;
    adj_mipmap mipmap;
    adj_wrap wrap_u, wrap_v;
    texel_kind kind;
    void *texels;
};

static inline size_t texel_bytes(const adj_texture *t) { return t->kind == TEXELS_NARROW ? 4 : 8; }

static inline uint8_t *texture_row(const adj_texture *t, int level, int32_t y) {
    return (uint8_t *)t->texels +
           texel_bytes(t) * (size_t)(t->start[level] + (y + 1) * (t->width[level] + 2) + 1);
}

#endif
