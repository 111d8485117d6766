/* Long work, which tells of its progress and can be cancelled. */
#ifndef BASE_WORK_H
#define BASE_WORK_H

#include "failure.h"

#include <stdatomic.h>

typedef struct work {
    adj_work_desc desc; /* with its number of threads decided */
    double total_steps; /* an estimate */
    atomic_uint_fast64_t steps;
    atomic_bool is_cancelled;
    uint64_t next_report_ns;
} work;

void start_work(work *w, const adj_work_desc *desc, double total_steps);

/* Counts some steps as done. False once it is cancelled. Only worker 0 reports. `w` may be NULL. */
bool add_steps(work *w, uint64_t steps, uint32_t worker);

/* The same for one thread's loop, in which each index is a step. */
static inline bool step_on(work *w, size_t index) {
    enum { BATCH = 1 << 14 };
    return index % BATCH != BATCH - 1 || add_steps(w, BATCH, 0);
}

/* Work fails only if it is cancelled, or has no memory. `purpose` is such as "measure it". */
adj_status explain_failed_work(const work *w, const char *name, const char *purpose,
                               adj_error *error);

#endif
