/* From a model and a time to the renderer's draws and lights. The model itself never changes. */
#ifndef MODEL_SCENE_POSE_H
#define MODEL_SCENE_POSE_H

#include "scene.h"

typedef struct pose {
    transform *transforms; /* by node, like the next */
    placement *worlds;
    float *weights;
    mat4 *joints;
    adj_draw *draws;   /* with a place to spare at the end */
    adj_light *lights; /* and one at the start */
    void *memory;
    size_t capacity;
} pose;

/* Makes room for that model. False if there is none. Free the pose's `memory` in the end. */
bool fit_pose(pose *p, const scene *s);

/* In the space of `stage`; at rest if there is no animation. */
void pose_scene(const scene *s, const animation *a, double time_s, const placement *stage,
                pose *out);

/* The way from model space to stage space. */
placement stage_placement(const double origin[3], bool z_up, bool turned_round);

void place_point(const placement *p, const double point[3], double out[3]);

#endif
