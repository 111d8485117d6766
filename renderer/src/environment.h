/* An environment as the shader reads it: the split-sum approximation (Karis, "Real Shading in
 * Unreal Engine 4", 2013).
 *
 * Radiance is kept in octahedral maps, one for each step of roughness. Texels stand on the grid's
 * corners and sizes are odd, so the folds of the octahedron need no special case. */
#ifndef ADJ_ENVIRONMENT_H
#define ADJ_ENVIRONMENT_H

#include "scalar.h"
#include "texture.h"

enum { ROUGHNESS_LEVELS = 6, ALBEDO_SIZE = 32, WIDE_ONE = 32767 };

/* Radiance is kept as its square root, which spreads 15 bits over the range up to this. */
#define MAX_RADIANCE 2048.0f

/* No highlight is sharper than this, nor is sheen. */
#define MIN_ROUGHNESS 0.045f
#define MIN_SHEEN_ROUGHNESS 0.1f

struct adj_environment {
    int32_t size[17], start[17]; /* of each level, in texels; a lookup reads past the last */
    wide_texel *texels;
    float peak; /* the radiance of a texel of WIDE_ONE */
    /* Irradiance / pi is these times 1, x, y, z, xy, yz, zx, xx - zz and 3yy - 1. */
    float irradiance[9][3];
    /* By n . v across and roughness down: GGX's factors of f0 and f90, and the albedo of sheen. */
    wide_texel albedo[ALBEDO_SIZE * ALBEDO_SIZE];
};

/* From values of 0 to 1. */
static inline wide_texel pack_wide(const float rgb[3]) {
    wide_texel texel = {{0}};
    for (int c = 0; c < 3; c++)
        texel.channels[c] = (uint16_t)(clamp_f(rgb[c], 0, 1) * WIDE_ONE + 0.5f);
    return texel;
}

void adj_integrate_albedo(wide_texel table[ALBEDO_SIZE * ALBEDO_SIZE]);

#endif
