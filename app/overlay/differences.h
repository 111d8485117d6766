/* Where the user's own rasterizer differs from the exact one. */
#ifndef OVERLAY_DIFFERENCES_H
#define OVERLAY_DIFFERENCES_H

#include "base/caption.h"
#include "debug_report.h"

overlay_painter paint_differences;
overlay_legend explain_differences;

/* The counts, in a sentence. */
caption describe_differences(const comparison *c);

#endif
