/* The camera as the eye of someone on foot. */
#ifndef VIEWER_WALKING_H
#define VIEWER_WALKING_H

#include "viewport.h"

/* Each of these returns what there is to say. */

/* Stands under the eye if that is in the model. If not, it waits for a click or a step. */
caption start_walking(viewport *w);
caption stand_at_pointer(viewport *w);
caption change_pace(viewport *w, float notches);

/* Call it in each turn. `way` is to the right and backwards, in x and z, as shares of the pace. It
 * finds a place to stand if none has been found, and ends the walk if the camera has been taken
 * away. */
caption walk(viewport *w, const vec3 way, double elapsed_s);

#endif
