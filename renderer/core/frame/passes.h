/* Goes down the table of passes, and runs those that a frame needs. */
#ifndef FRAME_PASSES_H
#define FRAME_PASSES_H

#include "core/pipeline/renderer.h"

/* It adds to the renderer's pass_stats, which are by row. A row that has not run has no name. */
adj_status adj_draw_passes(adj_renderer *r, const pass *camera, adj_stats *stats);

/* Draws a pass that is not in the table, after just those rows that it reads. */
adj_status adj_draw_lone_pass(adj_renderer *r, const pass *camera, const pass_type *type);

#endif
