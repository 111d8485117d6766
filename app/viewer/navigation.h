/* Moves the camera by what is under the pointer. */
#ifndef VIEWER_NAVIGATION_H
#define VIEWER_NAVIGATION_H

#include "viewport.h"

/* Above 0 is closer. The eye moves along the pointer's ray, by a share of the way to the surface
 * that it meets, and so never enters that. */
void zoom_to_pointer(viewport *w, float notches);

/* The point under the pointer becomes the centre of the picture, and of the orbit. */
bool pivot_on_pointer(viewport *w, double pivot[3]);

/* By a drag, measured in heights of the picture. */
void orbit_camera(viewport *w, bool about_eye, float across, float down);
void pan_camera(viewport *w, float across, float down);

/* Along the camera's own axes, in distances from the eye to its target. */
void fly_camera(viewport *w, vec3 way);

#endif
