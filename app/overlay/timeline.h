/* The last frame as a timeline, with a lane for each thread and a colour for each pass. */
#ifndef OVERLAY_TIMELINE_H
#define OVERLAY_TIMELINE_H

#include "study.h"

void draw_timeline(const canvas *c, const study *s);

#endif
