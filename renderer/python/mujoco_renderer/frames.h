/* Draws MuJoCo's scene as it now stands. */
#ifndef MUJOCO_RENDERER_FRAMES_H
#define MUJOCO_RENDERER_FRAMES_H

#include "view.h"

/* Reads the scene, and makes its draws. They are whole only if no asset is then missing. False if
 * there is no memory. */
bool take_scene_now(simulation_view *v, size_t geom_count, size_t lamp_count);

/* `out` has three bytes, a float or two 32-bit numbers for each pixel, by the view's output. */
adj_status draw_output(simulation_view *v, void *out, adj_error *error);

#endif
