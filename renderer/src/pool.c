/* Workers take indices from one counter. The caller waits for the jobs and not for the workers, so
 * one that wakes late delays nothing. */
#include "pool.h"

#include "platform.h"

#include <stdatomic.h>

/* Longer than the gaps between a frame's stages, and than waking a sleeping thread takes. */
enum { SPIN_NS = 200000 };

typedef struct helper {
    pool *pool;
    thread thread;
    uint32_t worker;
} helper;

struct pool {
    atomic_int_fast64_t unclaimed; /* may go below zero; whoever lowers it from above owns a job */
    atomic_uint unfinished, sleepers;
    atomic_bool stopping;
    uint32_t count, helper_count;
    pool_job *job;
    void *context;
    monitor monitor;
    helper helpers[];
};

static bool has_work(pool *p) { return p->unclaimed > 0 || p->stopping; }
static bool has_finished(pool *p) { return p->unfinished == 0; }

static void wait_until(pool *p, bool (*ready)(pool *)) {
    if (ready(p)) return;
    for (uint64_t deadline = adj_clock_ns() + SPIN_NS; adj_clock_ns() < deadline; adj_relax())
        if (ready(p)) return;
    adj_monitor_enter(&p->monitor);
    p->sleepers++;
    while (!ready(p)) adj_monitor_wait(&p->monitor);
    p->sleepers--;
    adj_monitor_leave(&p->monitor);
}

static void wake_sleepers(pool *p) {
    if (p->sleepers == 0) return;
    adj_monitor_enter(&p->monitor);
    adj_monitor_wake_all(&p->monitor);
    adj_monitor_leave(&p->monitor);
}

static void take_jobs(pool *p, uint32_t worker) {
    uint32_t done = 0;
    for (int_fast64_t left; (left = atomic_fetch_sub(&p->unclaimed, 1)) > 0; done++)
        p->job(p->context, p->count - (uint32_t)left, worker);
    if (done && atomic_fetch_sub(&p->unfinished, done) == done && worker != 0) wake_sleepers(p);
}

static void *run_helper(void *argument) {
    const helper *h = argument;
    for (;;) {
        wait_until(h->pool, has_work);
        if (h->pool->stopping) return NULL;
        take_jobs(h->pool, h->worker);
    }
}

pool *adj_pool_create(uint32_t threads) {
    if (threads > ADJ_MAX_THREADS) threads = ADJ_MAX_THREADS;
    pool *p = adj_allocate(1, sizeof *p + threads * sizeof(helper));
    if (!p) return NULL;
    *p = (pool){0};
    if (!adj_monitor_init(&p->monitor)) {
        adj_free(p);
        return NULL;
    }
    for (; p->helper_count + 1 < threads; p->helper_count++) {
        helper *h = &p->helpers[p->helper_count];
        *h = (helper){.pool = p, .worker = p->helper_count + 1};
        if (!adj_thread_start(&h->thread, run_helper, h)) {
            adj_pool_destroy(p);
            return NULL;
        }
    }
    return p;
}

void adj_pool_destroy(pool *p) {
    if (!p) return;
    p->stopping = true;
    wake_sleepers(p);
    for (uint32_t i = 0; i < p->helper_count; i++) adj_thread_join(&p->helpers[i].thread);
    adj_monitor_destroy(&p->monitor);
    adj_free(p);
}

void adj_pool_run(pool *p, uint32_t count, pool_job *job, void *context) {
    if (count == 1) job(context, 0, 0);
    if (count <= 1) return;
    p->job = job;
    p->context = context;
    p->count = count;
    p->unfinished = count;
    p->unclaimed = count;
    wake_sleepers(p);
    take_jobs(p, 0);
    wait_until(p, has_finished);
}
