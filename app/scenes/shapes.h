/* Parts and nodes from formulas. */
#ifndef SCENES_SHAPES_H
#define SCENES_SHAPES_H

#include "builtin.h"

/* Seen from its front, u runs to the right and v down, both from 0 to 1. */
typedef struct surface {
    void (*point)(const float *parameters, float u, float v, vec3 out);
    const float *parameters;
    uint32_t columns, rows;
    vec2 repeats; /* of a texture; default: once */
} surface;

part *add_surface(set *s, surface form, adj_material *material);

/* Adds a morph target that leads to another surface on the same grid. There is room for two. */
void add_morph_target(set *s, part *p, surface form);

/* `profile` is (radius, height) from the top down. A point given twice makes a sharp edge. */
typedef part *lathe(set *s, const vec2 *profile, size_t count, uint32_t columns, float turns,
                    adj_material *material);
lathe add_lathe;
lathe add_round_lathe; /* it rounds off the profile's other corners */

part *add_sphere(set *s, uint32_t columns, adj_material *material);
part *add_ring(set *s, float radius, float half_width, float half_height, uint32_t columns,
               adj_material *material);
/* From -1 to 1 along each axis. */
part *add_cube(set *s, adj_material *material);
/* From its top left corner, along its top edge and down its left edge. */
part *add_panel(set *s, vec3 corner, vec3 across, vec3 down, uint32_t cells, float repeats,
                adj_material *material);

/* Loose triangles. `colours` may be NULL. The arrays are copied. */
part *add_triangles(set *s, const vec3 *corners, const vec4 *colours, uint32_t count,
                    adj_material *material);

/* `p` may be NULL, for a node that only holds others. */
node *place(set *s, node *parent, part *p, vec3 position, float scale);
/* Only for building: it turns the node's resting pose further. */
void turn_node(node *n, float x, float y, float z, double turns);
void give_weights(set *s, node *n);

static inline float sine_f(double turns) { return (float)adj_sine(turns); }
static inline float cosine_f(double turns) { return (float)cosine(turns); }
static inline float fraction(float x) { return x - floorf(x); }

static inline void set_point(vec3 out, float x, float y, float z) {
    glm_vec3_copy((vec3){x, y, z}, out);
}

/* A point on a surface of revolution about the y axis. */
static inline void revolve(float radius, float height, float turns, vec3 out) {
    set_point(out, radius * sine_f(turns), height, radius * cosine_f(turns));
}

static inline void blend_towards(vec3 colour, float r, float g, float b, float share) {
    glm_vec3_lerp(colour, (vec3){r, g, b}, share, colour);
}

#endif
