/* Runs the stages on a renderer's threads. */
#ifndef PIPELINE_RUN_PASS_H
#define PIPELINE_RUN_PASS_H

#include "renderer.h"

/* Morphs and skins the listed draws, once for all the frame's passes. Returns the milliseconds
 * shared. */
double adj_pose_draws(adj_renderer *r);

/* Takes the listed draws through the whole pipeline. `stats`, if given, gets its times and counts.
 */
adj_status adj_run_pass(adj_renderer *r, const pass *p, adj_stats *stats);

#endif
