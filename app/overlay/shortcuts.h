/* The overlay that shows where the renderer took each of its shortcuts. */
#ifndef OVERLAY_SHORTCUTS_H
#define OVERLAY_SHORTCUTS_H

#include "hierarchy.h"

overlay_painter paint_shortcuts;
overlay_legend explain_shortcuts;

#endif
