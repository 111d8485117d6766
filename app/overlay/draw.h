/* All of a report's overlays and panels, on top of its picture. */
#ifndef OVERLAY_DRAW_H
#define OVERLAY_DRAW_H

#include "stats.h"

/* All but the panels that tell of time. The step-through sets the report's lens. */
void draw_report(const canvas *c, debug_report *s, bool legends);

void draw_timings(const canvas *c, const debug_report *s);

#endif
