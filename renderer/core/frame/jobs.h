/* Runs the stages on a renderer's threads. */
#ifndef ADJ_FRAME_JOBS_H
#define ADJ_FRAME_JOBS_H

#include "renderer.h"

/* Morphs and skins the listed draws, once for all the frame's passes. */
void adj_pose_draws(adj_renderer *r, adj_stats *stats);

/* Takes the listed draws through the whole pipeline. The stats get its times and counts. */
adj_status adj_run_pass(adj_renderer *r, const pass *p, adj_stats *stats);

/* The same for a pass that prepares light, whose counts nobody wants. */
adj_status adj_draw_map(adj_renderer *r, const pass *p);

/* Shares any other work among the threads. */
void adj_run_jobs(adj_renderer *r, uint32_t jobs, pool_job *job, void *context);

#endif
