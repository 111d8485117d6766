/* A model: a tree of nodes that carry meshes, lights and cameras, as in glTF.
 *
 * "Model space" is the file's own world. "World space" is what the renderer is given: the same,
 * moved to the origin if it is far from it, and perhaps turned upright. */
#ifndef MODEL_SCENE_SCENE_H
#define MODEL_SCENE_SCENE_H

#include "lens.h"
#include "model/base/arena.h"
#include "model/base/files.h"
#include "model/base/maths.h"

#include <stdatomic.h>

/* Every part's material is the first member of one of these. */
typedef struct owned_material {
    adj_material material;
    adj_layers layers;
    struct animated_object *animated;
    const char *name;    /* may be NULL */
    uint32_t name_place; /* among the scene's names, counted from 1 */
} owned_material;

typedef struct owned_light {
    adj_light light;
    struct animated_object *animated;
} owned_light;

/* What takes the place of a part's material in one of the scene's variants. */
typedef struct variant_material {
    uint32_t variant;
    adj_material *material;
} variant_material;

/* See scenery.h. A mixed part has triangles, or instances, in both the subject and the scenery. */
typedef enum part_role { ROLE_SUBJECT, ROLE_MIXED, ROLE_GROUND, ROLE_SKY } part_role;

typedef struct part {
    adj_mesh_desc geometry;  /* its arrays go when loading ends */
    const uint32_t *sources; /* likewise: each vertex's position in its soup, if that was asked for
                                and differs */
    adj_mesh *mesh;
    adj_levels *levels; /* to be read only once the model `has_levels` */
    bool is_in_family;  /* while those are built */
    adj_material *material;
    const variant_material *variants;
    uint32_t variant_count;
    uint32_t added_triangles; /* to its node's, by cutting up those of the file */

    /* Lines where a CAD solid's faces meet, in place of its creases. */
    bool has_true_edges;
    adj_mesh_desc edge_geometry;
    adj_mesh *edges;

    double centre[3]; /* has been taken off the positions */
    vec3 low, high;
    part_role role;

    struct part *next; /* among all the scene's */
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
    bool hidden; /* with all below it */
    bool moves;  /* in a pose: the animation changes it or an ancestor */
} transform;

/* An affine map whose translation keeps its precision far from the origin. */
typedef struct placement {
    mat3 linear;
    bool skin_mirrors; /* in a pose: its joints leave x to be reversed */
    double offset[3];
} placement;

typedef struct node {
    struct node *parent, *next; /* a parent is listed before its children */
    uint32_t index;
    const char *name; /* may be NULL */
    transform rest;
    const float *shear; /* a mat3 that stands in for rotation and scale, or NULL */

    part *parts;
    uint32_t part_count, morph_count;
    const float *rest_weights;
    const skin *skin;
    uint32_t first_weight, first_joint; /* in a pose; instances share their parent's weights */
    const owned_light *light;           /* pointing along the node's -Z */
} node;

typedef enum property { TRANSLATION, ROTATION, SCALE, WEIGHTS, VISIBILITY, FIELD } property;
typedef enum interpolation { LINEAR, STEP, CUBIC_SPLINE } interpolation;

/* How a field follows from the numbers that a file animates. */
typedef enum field_conversion {
    AS_GIVEN,
    TO_TURNS, /* from radians, like the next two */
    TO_DEGREES,
    TO_COSINE,
    TO_SCALED_COLOUR, /* r, g, b and a factor */
    TO_UV_TRANSFORM   /* an offset, a rotation and a scale */
} field_conversion;

enum { FIELD_NUMBERS = 5 };

typedef struct animated_field {
    field_conversion kind;
    const struct animated_object *animated;
    size_t offset;                /* of the field */
    uint32_t count, first_weight; /* of its numbers, which a pose keeps among the weights */
    float rest[FIELD_NUMBERS];
    struct animated_field *next;
} animated_field;

/* A material, light or lens that is animated, and of which each pose has its own copy. */
typedef struct animated_object {
    const void *original;
    size_t size;
    uint32_t index;
    animated_field *fields;
    struct animated_object *next;
} animated_object;

typedef struct track {
    node *node;
    property property;
    interpolation interpolation;
    uint32_t key_count, width;
    const float *times_s, *values; /* a spline's key is in-tangent, value, out-tangent */
    const animated_field *field;   /* in place of the node */
    uint32_t first_number;         /* of the field's, or of the node's weights */
} track;

/* The room that the scene takes up, in model space. */
enum { EXTENT_SLABS = 16 };
typedef struct extent {
    double low[3], high[3];
    float reach[3][EXTENT_SLABS]; /* how far each slab along an axis reaches from that axis */
} extent;

typedef struct animation {
    const char *name;
    double duration_s;
    track *tracks;
    uint32_t track_count;
    extent extent;      /* of the subject, all the way through */
    bool travels;       /* so far that the camera follows it */
    extent from_anchor; /* then, as measured from find_anchor() */
    double still_time_s;
} animation;

typedef struct viewpoint {
    const char *name;
    node *node; /* looks along its -Z */
    lens lens;
    animated_object *animated;
} viewpoint;

/* One use of an image. Uses that agree share a texture. */
typedef struct texture_use {
    const adj_material *material;
    adj_map *map;
    adj_texture_desc desc;
    adj_texture *owned;
    adj_alpha_mode *blends_if_soft; /* for a format that does not say whether alpha is a mask */
    struct texture_use *next;
} texture_use;

typedef enum recipe_kind {
    AS_IT_IS,
    WITH_OPACITY,        /* a colour, and a mask, which is inverted if `number` is 1 */
    ROUGHNESS_AND_METAL, /* two grey pictures */
    GLOSS_AND_METAL,     /* `number` scales the gloss, out of 255 */
    NORMALS_OR_HEIGHTS,  /* whichever it turns out to be */
    IN_LAYERS            /* one or two, on a ground of `number`, 0xBBGGRR */
} recipe_kind;

/* What a layer does to those below it. */
typedef enum blending { COVERS, MIXES_BY_ALPHA, MULTIPLIES } blending;

typedef struct ingredient {
    struct image *image; /* NULL is white */
    char channel; /* r, g, b, m for alpha or l for brightness; default: what suits the recipe */
    blending blending; /* these two are a layer's */
    bool is_decal;     /* it is clear outside the unit square */
} ingredient;

typedef struct recipe {
    recipe_kind kind;
    ingredient ingredients[2];
    uint32_t number;
} recipe;

typedef struct image {
    const char *name;
    span encoded;
    recipe recipe; /* in its place */
    bool soft_alpha;
    texture_use *uses;
    struct map_group *group; /* while loading */
    const char *problem;     /* why it could not be decoded */
    struct image *next;
} image;

typedef struct source_file {
    file_identity identity;
    const char *path;
    struct source_file *next;
} source_file;

typedef struct adj_model {
    adj_model_facts facts;
    uint64_t stamp; /* tells it from an earlier model at the same address */
    bool drawable, measurable;
    atomic_bool has_levels;
    bool faces_back; /* its front is towards -Z */
    bool has_scenery;
    node *nodes;
    part *parts;
    image *images;
    animation *animations;
    viewpoint *viewpoints;
    source_file *files;
    animated_object *animated_objects;
    uint32_t node_count, weight_count, joint_count, animated_count;
    adj_node_facts *node_facts;
    const char **material_names;
    uint32_t material_name_count;
    extent extent;    /* at rest, without any strays or scenery */
    double origin[3]; /* of world space, in model space */
    arena memory;
} scene;

/* See adj_model_material_name(). */
static inline uint32_t material_number(const part *p) {
    return ((const owned_material *)p->material)->name_place - 1;
}

static inline uint32_t corner_total(const adj_mesh_desc *g) {
    return g->indices ? g->index_count : g->vertex_count;
}

static inline size_t corner_index(const adj_mesh_desc *g, size_t corner) {
    return g->indices ? g->indices[corner] : corner;
}

#endif
