/* Tells a model's subject from its scenery: a sky around it, and a wide, flat ground under it.
 * Scenery is drawn, but does not decide how the model is framed. */
#ifndef MODEL_SCENE_SCENERY_H
#define MODEL_SCENE_SCENERY_H

#include "pose.h"

/* Sets the `role` of the parts that are scenery, and gives the box of all else. False if there is
 * no scenery. The pose is at rest in model space, and the nodes have their boxes. */
bool find_scenery(const scene *s, const pose *now, extent *subject);

#endif
