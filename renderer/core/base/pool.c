/* Each worker has a share of the indices, and when that is done helps with the others'. So it meets
 * much the same data in every frame, and finds it in its own cache. The caller waits for the jobs
 * and not for the workers, so one that wakes late delays nothing. */
#include "pool.h"

#include "platform.h"
#include "scalar.h"

#include <stdalign.h>
#include <stdatomic.h>

/* Longer than the gaps between a frame's stages, and than waking a sleeping thread takes. */
enum { SPIN_NS = 200000 };

#define ONE_UNCLAIMED ((int_fast64_t)1 << 32)

typedef struct member {
    /* The high half counts unclaimed jobs, and the low half those that others took. The first may
     * go below zero; whoever lowers it from above owns a job. */
    alignas(64) atomic_int_fast64_t claims;
    uint32_t end; /* of its share */
    pool *pool;
    thread thread;
} member;

struct pool {
    atomic_uint round, unfinished, sleepers;
    atomic_bool stopping;
    uint32_t member_count;
    pool_job *job;
    void *context;
    monitor monitor;
    member members[]; /* the first is the caller */
};

typedef bool condition(const pool *p, uint32_t round);

static bool has_moved_on(const pool *p, uint32_t round) { return p->round != round; }
static bool has_finished(const pool *p, uint32_t round) {
    (void)round;
    return p->unfinished == 0;
}

static void wait_until(pool *p, condition *ready, uint32_t round) {
    if (ready(p, round)) return;
    for (uint64_t deadline = adj_clock_ns() + SPIN_NS; adj_clock_ns() < deadline; adj_relax())
        if (ready(p, round)) return;
    adj_monitor_enter(&p->monitor);
    p->sleepers++;
    while (!ready(p, round)) adj_monitor_wait(&p->monitor);
    p->sleepers--;
    adj_monitor_leave(&p->monitor);
}

static void wake_sleepers(pool *p) {
    if (p->sleepers == 0) return;
    adj_monitor_enter(&p->monitor);
    adj_monitor_wake_all(&p->monitor);
    adj_monitor_leave(&p->monitor);
}

/* The owner works from the front and others from the back, so that few jobs change hands between
 * one frame and the next. */
static bool claim(member *owner, bool stealing, uint32_t *index) {
    if (owner->claims < ONE_UNCLAIMED) return false;
    int_fast64_t before = atomic_fetch_sub(&owner->claims, ONE_UNCLAIMED - stealing);
    if (before < ONE_UNCLAIMED) return false;
    uint32_t end = owner->end - (uint32_t)(before % ONE_UNCLAIMED);
    *index = end - (stealing ? 1 : (uint32_t)(before / ONE_UNCLAIMED));
    return true;
}

static void take_jobs(pool *p, uint32_t worker) {
    uint32_t done = 0;
    for (uint32_t i = 0; i < p->member_count; i++) {
        member *owner = &p->members[(worker + i) % p->member_count];
        for (uint32_t index; claim(owner, i > 0, &index); done++) p->job(p->context, index, worker);
    }
    if (done && atomic_fetch_sub(&p->unfinished, done) == done && worker != 0) wake_sleepers(p);
}

static void *run_helper(void *argument) {
    const member *m = argument;
    pool *p = m->pool;
    for (uint32_t seen = 0;;) {
        wait_until(p, has_moved_on, seen);
        seen = p->round;
        if (p->stopping) return NULL;
        take_jobs(p, (uint32_t)(m - p->members));
    }
}

pool *adj_pool_create(uint32_t threads) {
    threads = max_u(min_u(threads, ADJ_MAX_THREADS), 1);
    pool *p = adj_allocate(1, sizeof *p + threads * sizeof(member));
    if (!p) return NULL;
    *p = (pool){.member_count = 1};
    for (uint32_t i = 0; i < threads; i++) p->members[i] = (member){.pool = p};
    if (!adj_monitor_init(&p->monitor)) {
        adj_free(p);
        return NULL;
    }
    for (; p->member_count < threads; p->member_count++) {
        member *m = &p->members[p->member_count];
        if (!adj_thread_start(&m->thread, 0, run_helper, m)) break;
    }
    return p;
}

void adj_pool_destroy(pool *p) {
    if (!p) return;
    p->stopping = true;
    p->round++;
    wake_sleepers(p);
    for (uint32_t i = 1; i < p->member_count; i++) adj_thread_join(&p->members[i].thread);
    adj_monitor_destroy(&p->monitor);
    adj_free(p);
}

void adj_pool_run(pool *p, uint32_t count, pool_job *job, void *context) {
    if (count == 1) job(context, 0, 0);
    if (count <= 1) return;
    p->job = job;
    p->context = context;
    p->unfinished = count;
    for (uint32_t i = 0, first = 0; i < p->member_count; first = p->members[i++].end) {
        p->members[i].end = (uint32_t)((uint64_t)count * (i + 1) / p->member_count);
        p->members[i].claims = (p->members[i].end - first) * ONE_UNCLAIMED;
    }
    p->round++;
    wake_sleepers(p);
    take_jobs(p, 0);
    wait_until(p, has_finished, p->round);
}
