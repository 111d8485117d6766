#include "parallel.h"

#include "platform/threads.h"

#include <stdatomic.h>

typedef struct loop {
    atomic_size_t next;
    size_t count;
    loop_job *job;
    void *context;
} loop;

static void take_jobs(void *context, uint32_t worker) {
    loop *l = context;
    for (size_t index; (index = l->next++) < l->count;) l->job(l->context, index, worker);
}

void parallel_for(uint32_t threads, size_t count, loop_job *job, void *context) {
    uint32_t workers = count < threads ? (uint32_t)count : threads;
    adj_run_on_threads(workers, take_jobs, &(loop){0, count, job, context});
}
