/* A scene that is made in code: a tree of nodes that carry parts. It sits on adjugate.h alone. */
#ifndef SCENES_SET_H
#define SCENES_SET_H

#include "base/maths.h"
#include "base/messages.h"
#include "finishes.h"

#include <setjmp.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <string.h>

typedef struct part {
    adj_mesh_desc geometry; /* its arrays go once the mesh is made */
    adj_mesh *mesh;
    adj_levels *levels; /* to be read only once the set `has_levels` */
    adj_material *material;
    const vec3
        *hull; /* a few points that enclose it, to measure in place of its vertices; or NULL */
    uint32_t hull_count;
    bool casts_no_shadow;
    struct part *next;
} part;

typedef struct skin {
    uint32_t joint_count;
    struct node **joints;
    mat4 *inverse_binds;
} skin;

typedef struct transform {
    double translation[3];
    versor rotation;
    vec3 scale;
} transform;

typedef struct node {
    struct node *parent, *next; /* a parent is listed before its children */
    transform rest, now;
    const vec3 *axes; /* a mat3 that stands in for rotation and scale, or NULL */
    mat3 world_axes;
    double world_place[3];
    part *part;
    float *weights;
    const skin *skin;
    mat4 *joint_matrices;
    bool moves; /* as in adj_draw */
} node;

/* Gives a texel, as it is stored, for u and v from 0 to 1. */
typedef void painter(float u, float v, vec4 rgba);

typedef struct painting {
    painter *paint, *paint_normals; /* the second is optional */
    uint32_t size;
    bool linear;
    adj_wrap wrap;
    adj_texture *texture;
    struct hanging {
        adj_map *map;
        struct hanging *next;
    } * hangings;
    struct painting *next;
} painting;

typedef struct coating {
    finish finish;
    adj_material *material;
    adj_texture *textures[3];
    struct coating *next;
} coating;

typedef struct block {
    struct block *next;
    alignas(16) char memory[];
} block;

typedef struct set {
    node *nodes, **next_node;
    part *parts;
    painting *paintings;
    coating *coatings;
    uint8_t *noise; /* for the coatings, until it is built */
    adj_draw *draws;
    adj_model_facts facts;
    atomic_bool has_levels;
    void *state; /* the scene's own */

    block *kept, *temporary;
    jmp_buf out_of_memory;
} set;

/* Puts each node's `now` at rest; and, once they have been moved, turns the nodes into draws. */
void rest_set(set *s);
void place_set(set *s);

/* Marks the nodes of a placed set that are skinned or morphed, or whose draws differ from those of
 * another moment. */
void mark_moving_nodes(set *s, const adj_draw *before);

/* Fills in the counts and the box of a placed set that still has its arrays. */
void measure_set(set *s);

/* These are for building, and do not return if memory runs out. All is zeroed. The first lasts
 * as long as the set, and the second until it is built. */
void *allocate_in_set(set *s, size_t count, size_t size);
void *allocate_while_building(set *s, size_t count, size_t size);
node *new_node(set *s, node *parent);
part *new_part(set *s);
adj_material *new_material(set *s, const adj_material *model);
adj_material *add_finish(set *s, finish f);
void add_painting(set *s, adj_map *map, painter *paint, uint32_t size, bool linear);

/* For a surface that its texture covers just once, and whose opposite edges must not bleed. */
void add_clamped_painting(set *s, adj_map *map, painter *paint, uint32_t size);

/* One texture that is both `map` and the material's normal map, which is quicker to read than two.
 */
void add_relief_painting(set *s, adj_material *m, adj_map *map, painter *paint,
                         painter *paint_normals, uint32_t size);

#endif
