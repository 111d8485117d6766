/* What every stage knows about the picture being drawn. A frame is one pass, or two with shadows.
 *
 *   pose -> prepare draws -> cull and bin clusters -> for each tile:
 *       vertex -> setup -> coarse -> fine -> shade -> resolve
 *
 * Inside the pipeline depth is always reversed (1 near, 0 far), and positions are measured from
 * the camera, so that a model far from the origin keeps its precision. */
#ifndef ADJ_STATE_PASS_H
#define ADJ_STATE_PASS_H

#include "adjugate_debug.h"
#include "core/base/matrix.h"
#include "core/objects/mesh.h"

#include <stdatomic.h>

enum { TILE = ADJ_TILE_SIZE, BLOCK = ADJ_BLOCK_SIZE, QUAD = ADJ_QUAD_SIZE, MAX_SAMPLES = 4 };

/* What can be interpolated across a triangle. */
typedef enum varying {
    VARYING_UV,                      /* u and v of set 0, then of set 1 */
    VARYING_NORMAL = VARYING_UV + 4, /* this and the tangent reverse on a back face */
    VARYING_TANGENT = VARYING_NORMAL + 3,
    VARYING_POSITION = VARYING_TANGENT + 4,
    VARYING_COLOUR = VARYING_POSITION + 3,
    VARYING_BARYCENTRIC = VARYING_COLOUR + 4,
    VARYING_Z = VARYING_BARYCENTRIC + 3,
    VARYING_ONE, /* whose plane is 1/w */
    VARYING_COUNT
} varying;

typedef enum map_slot {
    MAP_BASE_COLOUR,
    MAP_METALLIC_ROUGHNESS,
    MAP_NORMAL,
    MAP_OCCLUSION,
    MAP_EMISSIVE,
    MAP_SPECULAR,
    MAP_SPECULAR_COLOUR,
    MAP_CLEARCOAT,
    MAP_CLEARCOAT_ROUGHNESS,
    MAP_CLEARCOAT_NORMAL,
    MAP_SHEEN_COLOUR,
    MAP_SHEEN_ROUGHNESS,
    MAP_TRANSMISSION,
    MAP_COUNT
} map_slot;

static inline const adj_map *material_map(const adj_material *m, map_slot slot) {
    static const size_t offsets[MAP_COUNT] = {offsetof(adj_material, base_colour_map),
                                              offsetof(adj_material, metallic_roughness_map),
                                              offsetof(adj_material, normal_map),
                                              offsetof(adj_material, occlusion_map),
                                              offsetof(adj_material, emissive_map),
                                              offsetof(adj_material, specular_map),
                                              offsetof(adj_material, specular_colour_map),
                                              offsetof(adj_material, clearcoat_map),
                                              offsetof(adj_material, clearcoat_roughness_map),
                                              offsetof(adj_material, clearcoat_normal_map),
                                              offsetof(adj_material, sheen_colour_map),
                                              offsetof(adj_material, sheen_roughness_map),
                                              offsetof(adj_material, transmission_map)};
    return (const adj_map *)(const void *)((const char *)m + offsets[slot]);
}

typedef enum lighting {
    LIGHTING_NONE,
    LIGHTING_LAMBERT,
    LIGHTING_PBR,
    LIGHTING_CATCHER,
    LIGHTING_CUSTOM
} lighting;

/* A draw, worked out for one pass. The first group of fields lasts the whole frame. */
typedef struct prepared_draw {
    const adj_draw *source;
    const adj_mesh *mesh;
    const adj_material *material;
    uint32_t first_pack; /* among all the frame's */
    const pack *packs;   /* the mesh's, or posed ones */
    channel *geometry;   /* positions, normals and tangents, likewise */
    uint32_t geometry_stride;
    bool posed;

    bool skipped, masked, translucent, transmits, double_sided, mirrored;
    bool position_on_ray; /* it follows from w and the pixel, and is not interpolated */
    lighting lighting;
    int32_t half_width_subpixels; /* of points and lines; 0 for triangles */
    float to_clip[4][4];          /* rows give x and y in subpixels, z and w */
    float to_world[3][4], normal_to_world[3][3];
    float eye[4];                              /* in object space; see adj_matrix_eye() */
    float clip_planes[ADJ_MAX_CLIP_PLANES][4]; /* in object space */
    float base_colour[4];
    uint32_t tangent_uv_set;
    uint32_t varyings;                 /* a bit for each that is needed */
    uint8_t planes[VARYING_COUNT + 3]; /* the varying of each plane in a triangle's row */
    int32_t row_floats;
} prepared_draw;

/* A triangle's row of planes comes in chunks of eight floats: two planes (a, b, c) and two spare
 * words. Those of the first chunk say whose row it is. */
enum { CHUNK_FLOATS = 8, ROW_GROUP = 6, ROW_TRIANGLE = 7 };

static inline bool needs(const prepared_draw *d, varying v) { return d->varyings >> v & 1; }

static inline channel *cluster_geometry(const prepared_draw *d, uint32_t index) {
    return d->geometry + (size_t)index * d->geometry_stride;
}

/* A rectangle, with both ends included. */
typedef struct box {
    int32_t left, top, right, bottom;
} box;

/* Some triangles of one cluster that may touch one tile. */
typedef struct bin_entry {
    uint64_t triangles[CLUSTER_TRIANGLES / 64];
    uint32_t next, draw, cluster;
    float nearest;                    /* no sample of them is nearer than this */
    uint8_t left, top, right, bottom; /* in quads */
    uint8_t cutting_planes;           /* a bit for each user plane that may cut the cluster */
    bool counted;                     /* already in triangles_drawn */
} bin_entry;

enum {
    SHADOW_BORDER = 8, /* empty texels all round, so that the filter never leaves the map */
    SHADOW_FAR = 4096, /* depths leave room at both ends for a receiver's slope and bias */
    SHADOW_DEPTHS = 57344,
    SHADOW_CELL_BITS = 3
};

typedef struct shadow_map {
    uint16_t *texels; /* NULL if the frame has no shadows */
    int32_t *cells;   /* the highest of each 8x8 texels */
    int32_t size, stride, cell_stride;
    float to_map[3][4];     /* from a position to texels and depth */
    float light_axes[3][3]; /* the directions of those three */
} shadow_map;

typedef struct pass {
    const adj_frame *frame;
    adj_debug debug; /* zero in the shadow pass */
    bool casts_shadows, shades;
    int32_t width, height, samples;
    int32_t tiles_across;
    uint32_t tile_count; /* also the index of the bin that every tile reads */

    matrix to_clip;   /* from world space */
    double origin[3]; /* the camera's place in it */
    float eye[4];     /* homogeneous, so that an orthographic camera has one too */
    float rays[3][3]; /* the view ray at subpixel (x, y) is x [0] + y [1] + [2] */
    float exposure;
    shadow_map shadow;

    prepared_draw *draws;
    uint32_t pack_count;

    bin_entry *entries;
    uint32_t entry_capacity;
    atomic_uint_fast64_t entries_claimed;

    struct worker **workers;
    uint32_t worker_count;
    atomic_int status; /* an adj_status; anything but ADJ_OK stops the work */
} pass;

/* z/w in the camera's own convention. */
static inline double camera_depth(const pass *p, double depth) {
    adj_depth_range range = p->frame->camera.depth_range;
    if (range == ADJ_DEPTH_ONE_TO_ZERO) return depth;
    return range == ADJ_DEPTH_ZERO_TO_ONE ? 1 - depth : 1 - 2 * depth;
}

/* Set up a pass's size and matrices. */
void adj_aim_camera(pass *p);
void adj_aim_shadow(pass *p);

void adj_prepare_draw(const pass *p, prepared_draw *d);

#endif
