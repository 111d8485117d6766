/* Shares work among a renderer's threads, and accounts for its time. */
#ifndef PIPELINE_JOBS_H
#define PIPELINE_JOBS_H

#include "renderer.h"

/* Runs `job` for each index below `count`. Returns the milliseconds that the threads shared, which
 * for a single job is none. `name` is for a trace. */
double adj_run_jobs(adj_renderer *r, const char *name, uint32_t count, pool_job *job,
                    void *context);

/* Tells the tracer, if there is one, of the time from `start_ns` until now. */
void adj_trace_span(const frame_clock *clock, const char *job, uint32_t index, uint32_t thread,
                    uint64_t start_ns);

#endif
