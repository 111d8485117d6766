/* From a model and a time to the renderer's draws and lights. The model itself never changes. */
#ifndef MODEL_SCENE_POSE_H
#define MODEL_SCENE_POSE_H

#include "scene.h"

typedef union animated_copy {
    owned_material material;
    owned_light light;
    lens lens;
} animated_copy;

typedef struct pose {
    transform *transforms; /* by node, like the next */
    placement *worlds;
    float *weights;
    mat4 *joints;
    adj_draw *draws;   /* with a place to spare at the end */
    adj_light *lights; /* and one at the start */
    animated_copy *animated_objects;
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
} posture;

/* In the space of `stage`. */
void pose_scene(const scene *s, posture how, const placement *stage, pose *out);

/* A material, light or lens as it is in the pose. */
static inline const void *posed(const pose *p, const void *original,
                                const animated_object *animated) {
    return animated ? &p->animated_objects[animated->index] : original;
}

/* The way from model space to stage space. */
placement stage_placement(const double origin[3], bool z_up, bool turned_round);

void place_point(const placement *p, const double point[3], double out[3]);

#endif
