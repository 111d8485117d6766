/* An environment as the shader reads it: the split-sum approximation (Karis, "Real Shading in
 * Unreal Engine 4", 2013).
 *
 * Radiance is kept in octahedral maps, one for each step of roughness. Texels stand on the grid's
 * corners and sizes are odd, so the folds of the octahedron need no special case. */
#ifndef ADJ_ENVIRONMENT_H
#define ADJ_ENVIRONMENT_H

#include "adjugate.h"
#include "scalar.h"

enum {
    ROUGHNESS_LEVELS = 6,
    ALBEDO_SIZE = 32,
    RGBE_BITS = 9,
    RGBE_BIAS = 24 /* a component is mantissa * 2^(exponent - RGBE_BIAS) */
};

/* No highlight is sharper than this, nor is sheen. */
#define MIN_ROUGHNESS 0.045f
#define MIN_SHEEN_ROUGHNESS 0.1f

struct adj_environment {
    int32_t size[16], start[16]; /* of each level, in texels */
    int32_t *texels;
    /* Irradiance / pi is these times 1, x, y, z, xy, yz, zx, xx - zz and 3yy - 1. */
    float irradiance[9][3];
    /* By n . v across and roughness down: GGX's factors of f0 and f90, and the albedo of sheen. */
    int32_t albedo[ALBEDO_SIZE * ALBEDO_SIZE];
};

/* Three 9-bit mantissas and a shared exponent. */
static inline int32_t pack_rgbe(const float rgb[3]) {
    float largest = clamp_f(max_f(max_f(rgb[0], rgb[1]), rgb[2]), 0x1p-16f, 65000);
    int exponent = 0;
    frexpf(largest * 1.001f, &exponent); /* leaves room to round up */
    float scale = ldexpf(1, RGBE_BITS - exponent);
    uint32_t bits = (uint32_t)(exponent - RGBE_BITS + RGBE_BIAS) << 3 * RGBE_BITS;
    for (int c = 0; c < 3; c++)
        bits |= (uint32_t)(clamp_f(rgb[c], 0, largest) * scale + 0.5f) << c * RGBE_BITS;
    return (int32_t)bits;
}

void adj_integrate_albedo(int32_t table[ALBEDO_SIZE * ALBEDO_SIZE]);

#endif
