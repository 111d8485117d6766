/* MuJoCo's look, as a shader: OpenGL's fixed-function lighting, on display values. */
#ifndef MUJOCO_RENDERER_FIXED_FUNCTION_H
#define MUJOCO_RENDERER_FIXED_FUNCTION_H

#include "assets.h"
#include "scene.h"

typedef struct placed_lamp {
    lamp lamp; /* with a direction of unit length */
    float cutoff_cosine;
    uint32_t shadow;    /* its light in the frame, or ADJ_NONE */
    float across[2][3]; /* the axes of MuJoCo's own shadow map, beyond which nothing is shaded */
    float reach, reach_slope; /* half the width of that, and what a unit of distance adds */
} placed_lamp;

/* What all the surfaces of a frame share. */
typedef struct lighting {
    placed_lamp lamps[MOST_LIGHTS];
    size_t lamp_count;
    float eye[3], ahead[3], across[2][3];
    float pixel_size; /* at a depth of 1 */
    bool is_orthographic;
    float room_scale;    /* fog is measured in the room */
    const settings *fog; /* NULL for none */
    bool has_shadows;
    float colour_scale;      /* the mirror's reflectance, while its picture is drawn; otherwise 1 */
    const uint8_t *mirrored; /* that picture, with left and right swapped; or NULL */
    size_t width;
} lighting;

/* OpenGL lights only vertices, and blends between them. That shows on planes and boxes, which
 * MuJoCo cuts into cells that may be large. The cells are along the geom's own axes. */
typedef struct cells {
    float centre[3], first[3], step[3], half_size[3];
} cells;

typedef struct surface {
    const lighting *lighting;
    const geom *geom;
    float alpha;
    bool is_lit, is_blended, is_mirror, has_cells;
    cells cells;
    const held_texture *cube; /* or NULL */
    float to_cube[3][4];      /* from the world */
} surface;

/* Its user is a surface. */
adj_shader shade_surface;

#endif
