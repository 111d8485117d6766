/* The clock, threads and memory. */
#ifndef MODEL_BASE_SYSTEM_H
#define MODEL_BASE_SYSTEM_H

#include <stddef.h>
#include <stdint.h>

uint64_t monotonic_ns(void);

/* A hint, for memory that is about to be filled: faulting in small pages would take longer. */
void prefer_huge_pages(void *memory, size_t size);

/* Worker 0 is the calling thread. */
typedef void loop_job(void *context, size_t index, uint32_t worker);

/* Runs the job for each index below `count`. If no thread can be had, the caller does them all. */
void parallel_for(uint32_t threads, size_t count, loop_job *job, void *context);

#endif
