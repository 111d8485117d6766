#include "clock.h"
#include "threads.h"

#include <time.h>

uint64_t adj_clock_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}

bool adj_thread_start(thread *t, void *(*run)(void *), void *argument) {
    return pthread_create(&t->handle, NULL, run, argument) == 0;
}

void adj_thread_join(thread *t) { pthread_join(t->handle, NULL); }
