/* The sky box, and the haze where it meets an infinite plane. */
#ifndef MUJOCO_RENDERER_SKY_H
#define MUJOCO_RENDERER_SKY_H

#include "view.h"

/* The box reaches under twice as far as the camera's far plane. */
void add_sky(simulation_view *v);

#endif
