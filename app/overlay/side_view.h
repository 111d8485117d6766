/* One triangle seen from the side, with the eye and what it can see. */
#ifndef OVERLAY_SIDE_VIEW_H
#define OVERLAY_SIDE_VIEW_H

#include "study.h"

void draw_side_view(const canvas *c, const study *s);

#endif
