/* The textures that the earlier passes of a frame draw, and that shading reads. Each has no texels
 * if the frame does without it. Every pass of a frame measures positions from the same origin. */
#ifndef ADJ_STATE_LIGHTING_H
#define ADJ_STATE_LIGHTING_H

#include "screen.h"
#include "shadow_map.h"

/* Rows that take a position to x w, y w, z and w, with x and y in texels from the first's centre.
 */
typedef float projector[4][4];

/* Depth from a light that the frame's shadow is not for. A point light has six, in a row. */
enum { MAX_LAMP_MAPS = 24, CUBE_FACES = 6 };
typedef struct lamp_map {
    const adj_light *light;
    float *depths;
    int32_t size;
    float texel_size; /* where w is 1 */
    projector to_map;
} lamp_map;

/* How much of the environment each visible point sees. Distances are along the view axis. */
enum { ROWS_A_JOB = 8 };
#define NOTHING_THERE 1e9f
typedef struct occlusion_map {
    float *distances; /* in radii; each row has `margin` more on either side */
    float *raw[2];    /* openness and relief, before the blur */
    float *texels;    /* a distance and an openness each */
    float *relief;    /* the light on bare points, if there are any */
    int32_t width, height, stride, margin;
    bool perspective;
    float from_depth[2]; /* distance = [1] / (depth - [0]), or in parallel [1] (depth - [0]) */
    float forward[4];    /* from a position to its distance */
    float texel_size, middle[2]; /* at a distance of 1; where the view axis is */
    float scale[2];              /* from the picture's pixels */
} occlusion_map;

/* Linear r, g, b, a, times alpha, for a region of a pass, and mipmapped. */
enum { MAX_LIGHT_LEVELS = 9 };
typedef struct light_map {
    float *texels;
    int32_t start[17], width[17], height[17], levels; /* a lookup reads past the last */
    box region;
    const float *ceilings; /* for each tile, the nearest depth that is wanted; 0 leaves it empty */
    projector to_map;      /* from the region's corner */
    float texels_a_unit;   /* where w is 1 */
} light_map;

/* Every surface along a grid of parallel rays, and the light that leaves it each way along them
 * (Szirmay-Kalos and Purgathofer, "Global Ray-bundle Tracing with Hardware Acceleration", 1998). */
enum { BUNDLES = 4, BUNDLE_LAYERS = 8 };
typedef struct bundle {
    uint16_t (*depths)[BUNDLE_LAYERS]; /* falling, from the end that `axis` points at; then zeros */
    int32_t (*light)[BUNDLE_LAYERS][2]; /* along the axis and against it, with a shared exponent */
    int32_t size;
    float axis[3], texel_size;
    projector to_map;
    float solid_angle;    /* that this one of the pass's bundles stands for */
    float radiance[2][3]; /* of the environment, along the axis and against it */
} bundle;

/* With occlusion, so much of a shadow catcher's light is taken to come from the key. */
#define KEY_SHARE_OF_FLOOR 0.6f

typedef struct lighting_maps {
    shadow_map shadow;
    float shadow_direction[3]; /* that its light travels, before any jitter */
    light_map tint;            /* what glass lets through of that light */
    lamp_map lamps[MAX_LAMP_MAPS];
    uint32_t lamp_count;
    lamp_map ground; /* in place of depths, how much light reaches this shadow catcher */
    const adj_draw *ground_draw;
    occlusion_map occlusion;
    light_map behind, mirror;
    const bundle *bundles; /* BUNDLES of them; for a bundle's own pass, just the one before it */
} lighting_maps;

#endif
