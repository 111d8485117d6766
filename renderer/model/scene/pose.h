/* From a scene and a time to the renderer's draws and lights. */
#ifndef MODEL_SCENE_POSE_H
#define MODEL_SCENE_POSE_H

#include "scene.h"

/* Puts each node's `now` and `weights` at rest, and then plays the animation, if any. */
void animate_nodes(scene *s, const animation *a, double time_s);

/* Sets each node's `world`, and the joints, draws and lights, in the space of `stage`. */
void place_nodes(scene *s, const placement *stage);

/* The way from model space to stage space. */
placement stage_placement(const scene *s, bool upright);

void place_point(const placement *p, const double point[3], double out[3]);

#endif
