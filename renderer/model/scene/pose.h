/* From a model and a time to the renderer's draws and lights. The model itself never changes. */
#ifndef MODEL_SCENE_POSE_H
#define MODEL_SCENE_POSE_H

#include "scene.h"

typedef union animated_copy {
    owned_material material;
    owned_light light;
    lens lens;
} animated_copy;

/* What a view's overrides make of a node, its ancestors' included. */
typedef struct node_choice {
    const double *transform;
    const adj_material *material;
    adj_switch visible;
    bool highlighted;
} node_choice;

typedef struct material_choice {
    bool hidden, highlighted;
} material_choice;

/* Where a draw came from. */
typedef struct draw_source {
    const node *node;
    const part *part;
    uint32_t number; /* among all the model's draws, hidden ones included */
    bool is_highlighted;
} draw_source;

/* Among the flags of a posed light, where the renderer ignores it: the animation changes it. */
#define LIGHT_CHANGES ((uint64_t)1 << 63)

typedef struct pose {
    transform *transforms; /* by node, like the next */
    placement *worlds;
    float *weights;
    mat4 *joints;
    adj_draw *draws;   /* with a place to spare at the end */
    adj_light *lights; /* and one at the start */
    animated_copy *animated_objects;
    node_choice *choices;              /* by node; set only for a posture with overrides */
    material_choice *material_choices; /* likewise, by material */
    draw_source *sources;              /* by draw */
    void *memory;
    size_t capacity;
    uint32_t draw_count, light_count; /* of those that are not hidden */
} pose;

/* Makes room for that model. False if there is none. Free the pose's `memory` in the end. */
bool fit_pose(pose *p, const scene *s);

typedef struct posture {
    const animation *animation; /* NULL for at rest */
    double time_s;
    uint32_t variant; /* counted from 1 */
    const adj_node_override *overrides;
    uint32_t override_count;
    const adj_material *material; /* for the nodes that no override gives one */
    const adj_material_override *material_overrides;
    uint32_t material_override_count;
    bool hides_lines;
} posture;

/* Whether it is more than the model as its file has it. */
static inline bool has_overrides(const posture *how) {
    return how->override_count || how->material_override_count || how->hides_lines;
}

/* In the space of `world`. */
void pose_scene(const scene *s, posture how, const placement *world, pose *out);

/* A material, light or lens as it is in the pose. */
static inline const void *posed(const pose *p, const void *original,
                                const animated_object *animated) {
    return animated ? &p->animated_objects[animated->index] : original;
}

/* The way from model space to world space, which has that axis up. Without one it is +Y, and the
 * model may then be turned round. */
placement world_placement(const double origin[3], adj_axis up, bool turned_round);

placement place_within(const placement *outer, placement inner);

/* From an affine, column-major matrix; all zeros is the identity. */
placement placement_from(const double matrix[16]);

/* Where a vertex of one of a node's parts is in the pose. */
void place_vertex(const pose *now, const node *n, const part *p, size_t vertex, double out[3]);
/* Likewise for a point that is measured as the part's positions are, and is neither morphed nor
 * skinned. */
void place_in_part(const pose *now, const node *n, const part *p, const float local[3],
                   double out[3]);

void place_point(const placement *p, const double point[3], double out[3]);

#endif
