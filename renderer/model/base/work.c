#include "work.h"

#include "platform/clock.h"

enum { REPORT_PERIOD_NS = 20000000 };

void start_work(work *w, const adj_work_desc *desc, double total_steps) {
    *w = (work){desc ? *desc : (adj_work_desc){0}, .total_steps = total_steps + 1};
    if (!w->desc.threads) w->desc.threads = adj_available_cores();
    if (w->desc.threads > ADJ_MAX_THREADS) w->desc.threads = ADJ_MAX_THREADS;
}

bool add_steps(work *w, uint64_t steps, uint32_t worker) {
    if (!w) return true;
    double share = (double)(atomic_fetch_add(&w->steps, steps) + steps) / w->total_steps;
    if (worker == 0 && w->desc.on_progress && !w->is_cancelled &&
        adj_clock_ns() >= w->next_report_ns) {
        w->is_cancelled = !w->desc.on_progress(w->desc.user, share < 0.99 ? (float)share : 0.99f);
        w->next_report_ns = adj_clock_ns() + REPORT_PERIOD_NS;
    }
    return !w->is_cancelled;
}

adj_status explain_failed_work(const work *w, const char *name, const char *purpose,
                               adj_error *error) {
    if (w->is_cancelled) return pass_on(error, ADJ_CANCELLED);
    return fail_with(error, ADJ_ERROR_MEMORY, "%s: there is not enough memory to %s", name,
                     purpose);
}
