/* glTF's keyframe interpolation (specification, appendix C). */
#ifndef MODEL_SCENE_ANIMATION_H
#define MODEL_SCENE_ANIMATION_H

#include "scene.h"

/* Sets the `now` and `weights` of each animated node. The animation loops. */
void play_animation(const animation *a, double time_s);

#endif
