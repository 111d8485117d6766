/* What can be dragged in the picture: a lesson's corners, and a section's plane. */
#ifndef PANELS_GRIPS_H
#define PANELS_GRIPS_H

#include "viewer/viewport.h"

void draw_handles(handles h, const canvas *c);
void draw_section(viewport *w, const canvas *c);

#endif
