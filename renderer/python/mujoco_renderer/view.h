/* One adjugate.mujoco.Renderer. */
#ifndef MUJOCO_RENDERER_VIEW_H
#define MUJOCO_RENDERER_VIEW_H

#include "fixed_function.h"

#include <adjugate_model.h>

typedef enum output { OUTPUT_COLOUR, OUTPUT_DEPTH, OUTPUT_SEGMENTS, OUTPUT_SEGMENT_COLOURS } output;

/* Where a piece is within its geom. */
typedef struct placing {
    float scale[3], offset[3];
} placing;

/* What one draw points to. A geom is one to three of them. */
typedef struct piece {
    adj_material material;
    surface surface;
} piece;

typedef struct simulation_view {
    settings settings;
    struct {
        layout geoms, lamps, eyes;
    } layouts;
    material_texture *materials;
    size_t material_count;
    assets assets;
    adj_stage *composer;
    uint64_t *pixels; /* room for two pictures, or for ids */
    size_t pixel_capacity;

    /* Of the frame that is being drawn. */
    request asked;
    output output;
    uint32_t flags;
    eye eye;             /* in the model's space */
    float pixels_a_unit; /* at a depth of 1 */
    lighting lighting;
    geom *geoms;
    adj_draw *draws;
    piece *pieces;
    size_t geom_count, capacity; /* the second is in geoms */
    uint32_t draw_count;
    uint32_t geom_draw_count; /* the rest are the sky's */
    const geom *mirror;       /* or NULL */
    float low[3], high[3];    /* around all that casts a shadow */
} simulation_view;

/* A geom may have three pieces, and each again for its shadow. The sky has its faces and the haze.
 */
enum { MOST_PIECES_A_GEOM = 6, MOST_SKY_PIECES = CUBE_FACES + 1 };

static inline bool is_for_colour(const simulation_view *v) { return v->output == OUTPUT_COLOUR; }

static inline bool has_sky(const simulation_view *v) {
    return is_for_colour(v) && v->flags & WITH_SKY && v->settings.sky_texture >= 0;
}

/* MuJoCo's sky is a cylinder of this radius, and hides the ground beyond it. */
static inline float sky_distance(const simulation_view *v) { return 0.7f * v->eye.far; }

/* How wide a unit looks at that point, in pixels. */
static inline float pixels_a_unit_at(const simulation_view *v, const float point[3], float radius) {
    float depth = dot_of_offset(point, v->eye.position, v->eye.ahead) - radius;
    return v->eye.is_orthographic ? v->pixels_a_unit
                                  : v->pixels_a_unit / (depth > v->eye.near ? depth : v->eye.near);
}

#endif
