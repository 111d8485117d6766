/* How strong a scene's own lights are, for a picture that is given no exposure. */
#ifndef SCENE_LIGHT_STRENGTH_H
#define SCENE_LIGHT_STRENGTH_H

#include "pose.h"

/* As in adj_model_facts.light_stops. The scene must have been measured. The pose is only scratch.
 */
double find_light_stops(const scene *s, pose *scratch);

#endif
