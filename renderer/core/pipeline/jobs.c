#include "jobs.h"

#include "platform/clock.h"

typedef struct traced_job {
    const frame_clock *clock;
    const char *name;
    pool_job *job;
    void *context;
    uint64_t caller_free_ns; /* when thread 0 finished its last job */
} traced_job;

void adj_trace_span(const frame_clock *clock, const char *job, uint32_t index, uint32_t thread,
                    uint64_t start_ns) {
    if (!clock->tracer) return;
    adj_span span = {clock->pass_name,
                     job,
                     index,
                     thread,
                     (double)(start_ns - clock->start_ns) / 1e6,
                     (double)(adj_clock_ns() - clock->start_ns) / 1e6};
    clock->tracer->on_span(clock->tracer->user, &span);
}

static void run_traced(void *context, uint32_t index, uint32_t thread) {
    traced_job *traced = context;
    uint64_t start_ns = adj_clock_ns();
    traced->job(traced->context, index, thread);
    adj_trace_span(traced->clock, traced->name, index, thread, start_ns);
    if (thread == 0) traced->caller_free_ns = adj_clock_ns();
}

double adj_run_jobs(adj_renderer *r, const char *name, uint32_t count, pool_job *job,
                    void *context) {
    uint64_t start_ns = adj_clock_ns();
    if (r->clock.tracer) {
        traced_job traced = {&r->clock, name, job, context, start_ns};
        adj_pool_run(r->pool, count, run_traced, &traced);
        if (count > 1 && r->workers.count > 1)
            adj_trace_span(&r->clock, "wait", 0, 0, traced.caller_free_ns);
    } else {
        adj_pool_run(r->pool, count, job, context);
    }
    uint64_t shared_ns = count > 1 ? adj_clock_ns() - start_ns : 0;
    r->clock.shared_ns += shared_ns;
    return (double)shared_ns / 1e6;
}
