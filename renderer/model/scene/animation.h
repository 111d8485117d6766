/* glTF's keyframe interpolation (specification, appendix C). */
#ifndef MODEL_SCENE_ANIMATION_H
#define MODEL_SCENE_ANIMATION_H

#include "scene.h"

/* Changes the transforms, by node, and the weights that it moves. It loops. */
void play_animation(const animation *a, double time_s, transform *transforms, float *weights);

#endif
