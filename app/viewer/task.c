#include "task.h"

enum { STACK_BYTES = 16 << 20 }; /* some readers recurse as deep as a file nests */

static void *run_task(void *argument) {
    task *t = argument;
    t->work(t, t->context);
    t->is_finished = true;
    if (t->wake) t->wake();
    return NULL;
}

void start_task(task *t, void (*work)(task *t, void *context), void *context, bool on_own_thread,
                void (*wake)(void)) {
    *t = (task){true, .work = work, .context = context, .wake = wake};
    t->has_thread = on_own_thread && adj_thread_start(&t->thread, STACK_BYTES, run_task, t);
    if (!t->has_thread) run_task(t);
}

bool report_progress(void *task, float share) {
    struct task *t = task;
    t->thousandths = (int)(1000 * share);
    return !t->is_cancelled;
}

static void join(task *t) {
    if (t->has_thread) adj_thread_join(&t->thread);
    t->has_thread = t->is_under_way = false;
}

bool finish_task(task *t) {
    if (!t->is_under_way || !t->is_finished) return false;
    join(t);
    return true;
}

void cancel_task(task *t) {
    t->is_cancelled = true;
    join(t);
}
