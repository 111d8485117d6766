/* One triangle seen from the side, with the eye and what it can see. */
#ifndef OVERLAY_SIDE_VIEW_H
#define OVERLAY_SIDE_VIEW_H

#include "debug_report.h"

void draw_side_view(const debug_report *s, const canvas *c);

#endif
