/* All of a study's overlays and panels, on top of its picture. */
#ifndef OVERLAY_DRAW_H
#define OVERLAY_DRAW_H

#include "stats.h"

/* All but the panels that tell of time. The step-through sets the study's lens. */
void draw_study(const canvas *c, study *s, bool legends);

void draw_timings(const canvas *c, const study *s, frame_history *history);

#endif
