/* Work that is done on another thread, while the viewer goes on drawing. */
#ifndef VIEWER_TASK_H
#define VIEWER_TASK_H

#include "platform/threads.h"

#include <stdatomic.h>

typedef struct task {
    bool is_under_way; /* or finished, and not yet taken */
    bool has_thread;
    thread thread;
    void (*work)(struct task *t, void *context);
    void *context;
    void (*wake)(void);
    atomic_int thousandths;
    atomic_bool is_cancelled, is_finished;
} task;

/* Without a thread of its own, the work is done at once. `wake` is called when it has finished, and
 * may be NULL. */
void start_task(task *t, void (*work)(task *t, void *context), void *context, bool on_own_thread,
                void (*wake)(void));

/* For the work to call, with its task. False if it is to stop. */
bool report_progress(void *task, float share);

/* True once, when the work has finished. */
bool finish_task(task *t);

/* Asks the work to stop, and waits for it. */
void cancel_task(task *t);

#endif
