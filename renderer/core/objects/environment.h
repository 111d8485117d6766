/* An environment as the shader reads it: the split-sum approximation (Karis, "Real Shading in
 * Unreal Engine 4", 2013).
 *
 * Radiance is kept in octahedral maps, one for each step of roughness. Texels stand on the grid's
 * corners and sizes are odd, so the folds of the octahedron need no special case. The roughest
 * lobe is the cosine, so that level is also the irradiance. */
#ifndef ADJ_OBJECTS_ENVIRONMENT_H
#define ADJ_OBJECTS_ENVIRONMENT_H

#include "core/base/scalar.h"
#include "texture.h"
#include "version.h"

enum { ROUGHNESS_LEVELS = 6, ALBEDO_SIZE = 32, WIDE_ONE = 32767 };

enum { COARSE_ROWS = 32, IRRADIANCE_LEVEL = ROUGHNESS_LEVELS - 1 };

/* A sun or a main lamp. It is left out of the blurred levels and lights surfaces directly, so that
 * its highlight is sharp and it can cast a shadow. */
typedef struct key_light {
    float direction[3]; /* that it travels */
    float colour[3];    /* the irradiance that it gives; zero if no light stands out */
    float softness;     /* its width as an angle: for a disc, root 3 / 2 of its radius */
    float in_mirror;    /* the share of it that the sharpest level still has */
} key_light;

/* No highlight is sharper than this, nor is sheen. */
#define MIN_ROUGHNESS 0.045f
#define MIN_SHEEN_ROUGHNESS 0.1f

/* Two functions at the four corners of one cell of a table, so that one load fetches them all. */
typedef struct albedo_cell {
    uint16_t corners[2][2][2]; /* by function, column and row */
} albedo_cell;

typedef enum albedo_kind { ALBEDO_GGX, ALBEDO_SHEEN, ALBEDO_KINDS } albedo_kind;

struct adj_environment {
    int32_t size[17], start[17]; /* of each level, in texels; a lookup reads past the last */
    object_version version;
    wide_texel *texels;
    /* Radiance is kept as its square root, which spreads 15 bits over the range up to this. */
    float peak;
    key_light key;
    bool is_turned; /* the texels are to be looked up through that angle about +Y */
    float turn_cosine, turn_sine;
    float cells[COARSE_ROWS][2 * COARSE_ROWS][3]; /* the panorama, without the key */
    /* By n . v across and roughness down: GGX's factors of f0 and f90, or the albedo of sheen. */
    albedo_cell albedo[ALBEDO_KINDS][ALBEDO_SIZE * ALBEDO_SIZE];
};

/* A copy that shares its texels. */
void adj_turn_environment(const adj_environment *from, float turns, adj_environment *to);

/* From a value of 0 to 1. */
static inline uint16_t to_wide(float x) { return (uint16_t)(clamp_f(x, 0, 1) * WIDE_ONE + 0.5f); }

#endif
