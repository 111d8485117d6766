/* A model's last clip plane, which the user can place and drag. */
#ifndef VIEWER_SECTION_PLANE_H
#define VIEWER_SECTION_PLANE_H

#include "viewport.h"

bool has_section(viewport *w);

/* The axis that it lies across; 3 if there is no such axis, and -1 if there is no section. */
int section_axis(viewport *w);

/* The axis that the eye looks most nearly along. */
int facing_axis(const viewport *w);

/* It goes through the middle, and takes away the half that is nearer the eye. */
void start_section(viewport *w, int axis);

/* How far through the model's box it is, from 0 where it cuts nothing away. */
double section_share(viewport *w);
void place_section(viewport *w, double share);

/* Its coordinate on its axis. For a slanted one, its distance from the origin along its normal. */
double section_place(viewport *w);
void set_section_place(viewport *w, double place);

/* It then takes away the other side. */
void flip_section(viewport *w);

bool is_on_section_handle(viewport *w, const int pointer[2], float reach);
void drag_section(viewport *w, double across_pixels, double down_pixels);

/* A rectangle in the plane, a little larger than the model. */
void find_section_outline(viewport *w, double corners[4][3], double centre[3]);

#endif
