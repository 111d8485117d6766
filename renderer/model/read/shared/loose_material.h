/* A material as MTL, FBX and Collada have it: each map is a picture of its own, and v runs upwards.
 */
#ifndef READ_LOOSE_MATERIAL_H
#define READ_LOOSE_MATERIAL_H

#include "loader.h"

typedef struct loose_map {
    ingredient picture; /* with no image if there is none */
    bool is_moved;
    double rows[2][3]; /* take (u, v, 1) to the picture, if it is moved */
    adj_wrap wrap_u, wrap_v;
} loose_map;

/* A map takes the place of its factor, since writers leave any value there, black included. */
typedef struct loose_material {
    float colour[3], opacity, roughness, metalness, emission[3], bump_scale;
    loose_map colour_map, opacity_map, roughness_map, metalness_map, emission_map, occlusion_map;
    loose_map bump_map;   /* normals or heights */
    bool has_gloss_map;   /* the roughness map is white where it is smooth */
    bool has_clarity_map; /* the opacity map is black where it is solid */
    bool has_vertex_colours;
} loose_material;

adj_material *add_loose_material(loader *l, const loose_material *m);

/* Gives a map to the material that was added last. Returns whether there is a picture. */
bool attach_map(loader *l, const loose_map *from, bool linear, adj_map *to);

/* That suits a Phong exponent. */
float roughness_of_shininess(float exponent);

/* Scales it about (0, 0), turns it anticlockwise, and then shifts it. */
void place_map(loose_map *map, const double scale[2], double turns, const double offset[2]);

/* Makes a map that has been placed read v for u, and u for v. */
void swap_coordinates(loose_map *map);

#endif
