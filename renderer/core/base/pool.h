/* A parallel for loop. The calling thread is worker 0. */
#ifndef ADJ_BASE_POOL_H
#define ADJ_BASE_POOL_H

#include <stdint.h>

typedef struct pool pool;
typedef void pool_job(void *context, uint32_t index, uint32_t worker);

/* NULL if there is no memory. If the system limits threads, it makes do with fewer. */
pool *adj_pool_create(uint32_t threads);
void adj_pool_destroy(pool *p);

/* Runs the job for every index below `count`, and returns when all have finished. */
void adj_pool_run(pool *p, uint32_t count, pool_job *job, void *context);

#endif
