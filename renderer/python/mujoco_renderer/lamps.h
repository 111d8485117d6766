/* MuJoCo's lights, and their shadows. */
#ifndef MUJOCO_RENDERER_LAMPS_H
#define MUJOCO_RENDERER_LAMPS_H

#include "view.h"

/* Starts the view's lighting, after its eye is known. */
void take_lamps(simulation_view *v);

/* These two are for a view in which something casts a shadow. */
adj_shadow shadow_of(const simulation_view *v);
void give_shadows(simulation_view *v, adj_light room[1 + MOST_LIGHTS], adj_frame *frame);

#endif
