/* Moves the camera by what is under the pointer. */
#ifndef WINDOW_NAVIGATION_H
#define WINDOW_NAVIGATION_H

#include "session.h"

/* Above 0 is closer. The eye moves along the pointer's ray, by a share of the way to the surface
 * that it meets, and so never enters that. */
void zoom_to_pointer(session *w, float notches);

/* The point under the pointer becomes the centre of the picture, and of the orbit. */
bool pivot_on_pointer(session *w, double pivot[3]);

/* By a drag, measured in heights of the picture. */
void orbit_camera(session *w, float across, float down);
void pan_camera(session *w, float across, float down);

#endif
