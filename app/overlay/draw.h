/* All of a study's overlays and panels, on top of its picture. */
#ifndef OVERLAY_DRAW_H
#define OVERLAY_DRAW_H

#include "stats.h"

void draw_study(const canvas *c, const study *s, frame_history *history, bool legends);

#endif
