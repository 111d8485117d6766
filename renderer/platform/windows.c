#include "clock.h"
#include "threads.h"

#include <process.h>
#include <windows.h>

enum { STACK_BYTES = 8 << 20 };

uint64_t adj_clock_ns(void) {
    LARGE_INTEGER now, rate;
    QueryPerformanceCounter(&now);
    QueryPerformanceFrequency(&rate);
    return (uint64_t)((double)now.QuadPart * (1e9 / (double)rate.QuadPart));
}

static unsigned __stdcall enter_thread(void *argument) {
    const thread *t = argument;
    t->run(t->argument);
    return 0;
}

bool adj_thread_start(thread *t, size_t stack_bytes, void *(*run)(void *), void *argument) {
    *t = (thread){NULL, run, argument};
    t->handle = (HANDLE)_beginthreadex(NULL, stack_bytes ? (unsigned)stack_bytes : STACK_BYTES,
                                       enter_thread, t, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return t->handle != NULL;
}

void adj_thread_join(thread *t) {
    WaitForSingleObject(t->handle, INFINITE);
    CloseHandle(t->handle);
}
