/* MuJoCo's camera, as matrices. */
#ifndef MUJOCO_RENDERER_CAMERAS_H
#define MUJOCO_RENDERER_CAMERAS_H

#include "view.h"

/* Half way between MuJoCo's two eyes. */
void take_eye(simulation_view *v);

/* OpenGL's, in column-major order. */
void find_projection(const simulation_view *v, double far, double out[16]);

adj_camera camera_of(const simulation_view *v, float far);

/* In a plane with a unit normal, and then left to right so that faces keep their winding. */
void reflect_camera(adj_camera *c, const float plane[4]);

#endif
