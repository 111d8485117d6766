/* What the passes of a frame draw for later ones to read. Each map's pointer is NULL if the frame
 * does without it, or if the pass that is running does not read it. Every pass measures positions
 * from the same origin. */
#ifndef STATE_PASS_OUTPUTS_H
#define STATE_PASS_OUTPUTS_H

#include "screen.h"
#include "shadow_map.h"

/* Rows that take a position to x w, y w, z and w. x and y are in texels from the first one's
 * centre. */
typedef float projector[4][4];

/* Work on a whole map is shared among the threads in bands of this many rows. */
enum { ROWS_PER_JOB = 8 };

/* A shadow map for a lamp: any light but the key light. A point light has one for each face of a
 * cube, and a directional one for each cascade and then the whole. */
enum { CUBE_FACES = 6, MAX_LAMP_MAPS = CUBE_FACES * ADJ_MAX_SHADOWED_LAMPS };
typedef struct lamp_map {
    const adj_light *light;
    int32_t faces; /* how many maps the light has */
    float *texels;
    int32_t size;
    float texel_size; /* in the world, where w is 1 */
    projector to_map;
} lamp_map;

typedef struct lamp_maps {
    lamp_map *maps; /* those of one light are together */
    uint32_t count;
} lamp_maps;

/* The contact shadow on a flat shadow catcher: the share of the light that reaches each texel. */
enum { GROUND_SIZE = 3 * TILE };
typedef struct ground_map {
    float *texels;
    projector to_map;
    const adj_draw *catcher;
} ground_map;

/* The shadow catcher as part of the backdrop: its alpha at the first pixel of each quad of the
 * picture. */
typedef struct floor_lattice {
    float *alphas;
    int32_t stride, width, height;
    float colour[3];
    const adj_draw *catcher;
} floor_lattice;

/* With occlusion, this share of a shadow catcher's light is taken to come from the key light. It
 * was chosen by eye in the studio: more makes the cast shadow darker than the contact shadow. */
#define KEY_SHARE_OF_FLOOR 0.6f

/* Ambient occlusion: how much of the environment each visible point sees. Distances are along the
 * view axis, in units of the occlusion radius. */
#define NO_SURFACE 1e9f
#define NOT_SEARCHED (-1.0f) /* in place of an unblurred visibility */
typedef struct occlusion_map {
    float *texels;       /* a distance and a visibility for each */
    float *relief;       /* the light on points with no normals, if the frame has any */
    float *distances;    /* each row has `margin` more on either side */
    float *unblurred[2]; /* visibility and relief */
    int32_t width, height, stride, margin;
    int32_t steps;        /* of the search, in each direction */
    float floor_depth[3]; /* a x + b y + c over the texels; zero if no floor is passed over */
    bool perspective;
    /* It is blurred in a map that is smaller than the picture, or its texels would show. */
    enum { DARKENING_NONE, DARKENING_SHARP, DARKENING_BLURRED } darkening;
    /* A distance is scale / (depth - offset) in perspective, and otherwise scale * (depth -
     * offset). */
    float depth_offset, depth_scale;
    float to_distance[4]; /* from a position */
    float texel_size;     /* at a distance of 1 */
    float axis_texel[2];  /* where the view axis meets the map */
} occlusion_map;

/* Linear r, g, b, a, times alpha, for a region of a pass, with mipmaps. */
enum { MAX_RENDER_TEXTURE_LEVELS = 9 };
typedef struct render_texture {
    float *texels;
    int32_t start[17], width[17], height[17], levels; /* a lookup reads past the last */
    box region;
    projector to_map;      /* from the region's corner */
    float texels_per_unit; /* where w is 1 */
} render_texture;

/* A ray bundle: every surface along a grid of parallel rays, and the light that leaves it each way
 * along them (Szirmay-Kalos and Purgathofer, "Global Ray-bundle Tracing with Hardware
 * Acceleration", 1998). */
enum { BUNDLES = 4, BUNDLE_LAYERS = 8, BUNDLE_DEPTHS = 65535 };
typedef struct bundle {
    uint16_t (*depths)[BUNDLE_LAYERS]; /* falling, from the end that `axis` points at; then zeros */
    int32_t (*light)[BUNDLE_LAYERS][2]; /* along the axis and against it, with a shared exponent */
    int32_t size;
    float axis[3], texel_size;
    float viewer_step; /* see viewer_step_texels() */
    float reach;       /* as a depth: farther hits are left to the probes; 0 if none are */
    projector to_map;
    float solid_angle;    /* that it stands for, among the bundles of one iteration */
    float radiance[2][3]; /* of the environment, along the axis and against it */
} bundle;

typedef struct pass_outputs {
    shadow_map shadow;
    render_texture tint; /* what glass takes from the key light */
    lamp_maps lamps;     /* a texel is a depth */
    lamp_maps
        lamp_tints; /* a texel is the r, g, b that is taken away, and the depth where that starts */
    const bundle *bundles; /* BUNDLES of them; in a bundle's own pass, just the one before it */
    ground_map ground;
    floor_lattice floor;
    occlusion_map occlusion;
    render_texture mirror, behind_glass;
    adj_target picture; /* as the latest pass that writes it has left it */
} pass_outputs;

#endif
