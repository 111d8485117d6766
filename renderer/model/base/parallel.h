/* A loop that threads share. */
#ifndef MODEL_BASE_PARALLEL_H
#define MODEL_BASE_PARALLEL_H

#include <stddef.h>
#include <stdint.h>

/* Worker 0 is the calling thread. */
typedef void loop_job(void *context, size_t index, uint32_t worker);

/* Runs the job for each index below `count`. If no thread can be had, the caller does them all. */
void parallel_for(uint32_t threads, size_t count, loop_job *job, void *context);

#endif
