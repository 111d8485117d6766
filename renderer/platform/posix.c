#include "clock.h"
#include "threads.h"

#include <time.h>

uint64_t adj_clock_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}

bool adj_thread_start(thread *t, size_t stack_bytes, void *(*run)(void *), void *argument) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return false;
    if (stack_bytes) pthread_attr_setstacksize(&attributes, stack_bytes);
    bool started = pthread_create(&t->handle, &attributes, run, argument) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

void adj_thread_join(thread *t) { pthread_join(t->handle, NULL); }
