/* The overlays that show the coarse stage and the tiles' threads. */
#ifndef HIERARCHY_H
#define HIERARCHY_H

#include "debug_report.h"

overlay_painter paint_tile_fates, paint_blocks, paint_boxes, paint_cost, paint_threads;
overlay_legend explain_tiles, explain_blocks, explain_boxes, explain_cost, explain_threads;

#endif
