/* The last frame as a timeline, with a lane for each thread and a colour for each pass. */
#ifndef OVERLAY_TIMELINE_H
#define OVERLAY_TIMELINE_H

#include "debug_report.h"

void draw_timeline(const debug_report *s, const canvas *c);

#endif
