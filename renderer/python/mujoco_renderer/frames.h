/* Draws MuJoCo's scene as it now stands. */
#ifndef MUJOCO_RENDERER_FRAMES_H
#define MUJOCO_RENDERER_FRAMES_H

#include "view.h"

/* Reads the scene that the view is `asked` for, and makes its draws. They are whole only if no
 * asset is then missing. False if there is no memory. */
bool take_scene_now(simulation_view *v);

/* `out` has three bytes, a float or two 32-bit numbers for each pixel, by the view's output. With
 * colours in MuJoCo's look, `depths` may be given too. */
adj_status draw_output(simulation_view *v, void *out, float *depths, adj_error *error);

#endif
