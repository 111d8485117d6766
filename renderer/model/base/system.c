#include "system.h"

#include <adjugate.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <time.h>

typedef struct loop {
    atomic_size_t next;
    atomic_uint helpers;
    size_t count;
    loop_job *job;
    void *context;
} loop;

uint64_t monotonic_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}

void prefer_huge_pages(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t page = 2 << 20;
    size_t before = -(uintptr_t)memory % page;
    if (size >= before + page)
        madvise((char *)memory + before, (size - before) / page * page, MADV_HUGEPAGE);
#else
    (void)memory, (void)size;
#endif
}

static void take_jobs(loop *l, uint32_t worker) {
    for (size_t index; (index = l->next++) < l->count;) l->job(l->context, index, worker);
}

static void *help(void *argument) {
    loop *l = argument;
    take_jobs(l, ++l->helpers);
    return NULL;
}

void parallel_for(uint32_t threads, size_t count, loop_job *job, void *context) {
    loop l = {0, 0, count, job, context};
    pthread_t helpers[ADJ_MAX_THREADS];
    size_t started = 0;
    while (started + 1 < threads && started + 1 < count && started < ADJ_MAX_THREADS &&
           pthread_create(&helpers[started], NULL, help, &l) == 0)
        started++;
    take_jobs(&l, 0);
    while (started) pthread_join(helpers[--started], NULL);
}
