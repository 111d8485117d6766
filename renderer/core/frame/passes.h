/* Goes down the table of passes, and runs those that a frame needs. */
#ifndef FRAME_PASSES_H
#define FRAME_PASSES_H

#include "core/pipeline/renderer.h"

/* It adds to the renderer's pass_stats, which are by row. A row that has not run has no name. */
adj_status adj_draw_passes(adj_renderer *r, const pass *camera, adj_stats *stats);

#endif
