/* Starting threads, for both libraries and the programs. */
#ifndef RENDERER_PLATFORM_THREADS_H
#define RENDERER_PLATFORM_THREADS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
typedef struct thread {
    void *handle, *(*run)(void *), *argument;
} thread;
#else
#include <pthread.h>
typedef struct thread {
    pthread_t handle;
} thread;
#endif

/* `t` must stay where it is until the thread is joined. A stack of 0 bytes is the system's usual
 * one. */
bool adj_thread_start(thread *t, size_t stack_bytes, void *(*run)(void *), void *argument);
void adj_thread_join(thread *t);

/* Runs the function on that many threads at once, or on as many as can be had. The caller's is one
 * of them, and is worker 0. */
void adj_run_on_threads(uint32_t count, void (*work)(void *context, uint32_t worker),
                        void *context);

#endif
