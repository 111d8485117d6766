/* Fragments of one draw on their way through the shader, as a structure of arrays. */
#ifndef ADJ_STATE_BATCH_H
#define ADJ_STATE_BATCH_H

#include "draw.h"

#include <stdalign.h>

enum { BATCH = 128 }; /* with PBR their arrays just fit in 48 KB */

typedef float stream[BATCH];

enum { WEIGHT_BITS = 14, WEIGHT_ONE = 1 << WEIGHT_BITS };

/* Where the texels of one level of a bilinear or trilinear tap are, and what they count for. */
typedef struct taps {
    int32_t above[BATCH], below[BATCH];
    int32_t weights[4][BATCH];
} taps;

typedef struct batch {
    alignas(64) int32_t rows[BATCH];
    stream x, y, w;
    stream varyings[VARYING_COUNT];
    stream uv_slopes[2][4]; /* du/dx, dv/dx, du/dy, dv/dy */
    taps taps[2];
    stream base[4], colour[3];
    stream mapped[3]; /* the colour, tone mapped */
    stream passes[3]; /* the share of the light from behind that is transmitted */

    int32_t mip_steps[BATCH];
    stream graininess;
    stream sunlit, lamplit, tint[3];
    stream open; /* the share of the environment that is seen */
    stream normal[3], view[3], nv, roughness, direction[3], radiance[3], irradiance[3];
    stream albedo[2], layer[3];
    stream f0[3], f90, dielectric_f0, dielectric_f90, diffuse[3];
    stream probe[4], probe_count, probe_footprint, probe_weight; /* u, v and the steps along them */
    stream texels[MAP_COUNT][4];
    stream grain[3], anisotropy, through[3]; /* the last is the diffuse colour from behind */
    int32_t ahead[2];        /* from a tap to that of the quad below it, roughly, on each level */
    uint32_t count, probing; /* the last has a bit for each vector that takes this probe */
    uint32_t two_levels;     /* a bit for each vector whose taps are on two mip levels */
} batch;

#endif
