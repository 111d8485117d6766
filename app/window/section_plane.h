/* A model's last clip plane, which the user can place and drag. */
#ifndef WINDOW_SECTION_PLANE_H
#define WINDOW_SECTION_PLANE_H

#include "key_action.h"

/* Across X, Y and Z in turn, and then none. */
action cycle_section;

bool has_section(session *w);

/* How far through the model's box it is, from 0 where it cuts nothing away. */
double section_share(session *w);
void place_section(session *w, double share);

bool is_on_section_handle(session *w, const int pointer[2], float reach);
void drag_section(session *w, double across_pixels, double down_pixels);
void draw_section(session *w, const canvas *c);

#endif
