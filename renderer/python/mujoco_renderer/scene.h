/* MuJoCo's abstract scene, read from its own memory.
 *
 * Its structs differ from version to version, so nothing is compiled against them.
 * _mujoco_layout.py finds where each field is, and lists them in the order of the structs here. */
#ifndef MUJOCO_RENDERER_SCENE_H
#define MUJOCO_RENDERER_SCENE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* mjtGeom */
enum {
    GEOM_PLANE,
    GEOM_HEIGHT_FIELD,
    GEOM_SPHERE,
    GEOM_CAPSULE,
    GEOM_ELLIPSOID,
    GEOM_CYLINDER,
    GEOM_BOX,
    GEOM_MESH,
    GEOM_SDF
};
enum {
    GEOM_ARROW = 100,
    GEOM_PLAIN_ARROW,
    GEOM_DOUBLE_ARROW,
    GEOM_LINE,
    GEOM_LINE_BOX,
    GEOM_FLEX,
    GEOM_SKIN,
    GEOM_LABEL,
    GEOM_TRIANGLE
};
enum { CATEGORY_DECOR = 4, MOST_LIGHTS = 8 };

/* Every member of these three is four bytes wide. */
typedef struct geom {
    int32_t type, data, object_type, object, category, material, has_uvs, segment;
    int32_t texture, has_uniform_texture, casts_shadow;
    float repeats[2], size[3], position[3], axes[3][3], colour[4];
    float emission, specular, shininess, reflectance;
} geom;

typedef struct lamp {
    int32_t type, is_directional, casts_shadow;
    float position[3], direction[3], attenuation[3], cutoff_deg, exponent;
    float ambient[3], diffuse[3], specular[3];
} lamp;

typedef struct eye {
    int32_t is_orthographic;
    float position[3], ahead[3], up[3];
    float middle, half_width, bottom, top, near, far; /* of the frustum */
} eye;

enum { MOST_WORDS = sizeof(geom) / 4 };

/* How far apart an array's structs are, and where each word of ours comes from. */
typedef struct layout {
    int64_t stride;
    struct {
        int64_t offset, bytes; /* with no bytes, this version lacks it, and it is -1 */
    } words[MOST_WORDS];
} layout;

void read_struct(const layout *from, int64_t array_address, size_t index, void *out, size_t size);

/* What Python says of the scene for each picture. */
typedef struct request {
    int64_t geoms_at, lamps_at, eyes_at;
    uint32_t geom_count, lamp_count, flags, width, height;
    /* From the model's space to the room's, in which the camera is: scaled, turned and then
     * shifted. */
    float scale, turn[4], shift[3]; /* the quaternion starts with w */
} request;

/* What a model decides once. */
typedef struct settings {
    float threads, samples, is_pbr;
    float shapes_have_uvs; /* from version 3.12 on */
    float sky_texture, far_plane, box_cells, line_width, has_shadow_maps;
    float shadow_half_width, shadow_cone_share;
    float fog_start, fog_end, fog_colour[3];
} settings;

typedef struct material_texture {
    float texture, is_uniform, repeats[2];
} material_texture;

/* Of mjtRndFlag, as bits. */
enum {
    WITH_SHADOWS = 1,
    WITH_REFLECTIONS = 2,
    WITH_SKY = 4,
    WITH_FOG = 8,
    WITH_HAZE = 16,
    WITH_CULLING = 32,
    WITH_SEGMENTS = 64,
    WITH_ID_COLOURS = 128
};

static inline float dot(const float a[3], const float b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline float dot_of_offset(const float point[3], const float from[3], const float axis[3]) {
    return dot((float[]){point[0] - from[0], point[1] - from[1], point[2] - from[2]}, axis);
}

/* Of one of its own axes, in the world. */
static inline void axis_of(const geom *g, int k, float out[3]) {
    for (int i = 0; i < 3; i++) out[i] = g->axes[i][k];
}

/* How far a point is above the geom's own XY plane. */
static inline float height_over(const geom *g, const float point[3]) {
    return dot_of_offset(point, g->position,
                         (float[]){g->axes[0][2], g->axes[1][2], g->axes[2][2]});
}

#endif
