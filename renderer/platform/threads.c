#include "threads.h"

#include <adjugate.h>

typedef struct helper {
    thread thread;
    void (*work)(void *context, uint32_t worker);
    void *context;
    uint32_t worker;
} helper;

static void *run_helper(void *argument) {
    const helper *h = argument;
    h->work(h->context, h->worker);
    return NULL;
}

void adj_run_on_threads(uint32_t count, void (*work)(void *context, uint32_t worker),
                        void *context) {
    helper helpers[ADJ_MAX_THREADS];
    uint32_t started = 0;
    for (; started + 1 < count && started < ADJ_MAX_THREADS; started++) {
        helper *h = &helpers[started];
        *h = (helper){.work = work, .context = context, .worker = started + 1};
        if (!adj_thread_start(&h->thread, 0, run_helper, h)) break;
    }
    work(context, 0);
    for (uint32_t i = 0; i < started; i++) adj_thread_join(&helpers[i].thread);
}
