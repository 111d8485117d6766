/* Windows 7 and later. */
#include "platform.h"

#include <malloc.h>
#include <windows.h>

enum { CACHE_LINE = 64 };

_Static_assert(sizeof(SRWLOCK) == sizeof(void *) && sizeof(CONDITION_VARIABLE) == sizeof(void *),
               "a monitor holds them as pointers");

static SRWLOCK *lock_of(monitor *m) { return (SRWLOCK *)&m->lock; }
static CONDITION_VARIABLE *condition_of(monitor *m) { return (CONDITION_VARIABLE *)&m->changed; }

bool adj_monitor_init(monitor *m) {
    InitializeSRWLock(lock_of(m));
    InitializeConditionVariable(condition_of(m));
    return true;
}

void adj_monitor_destroy(monitor *m) { (void)m; }
void adj_monitor_enter(monitor *m) { AcquireSRWLockExclusive(lock_of(m)); }
void adj_monitor_leave(monitor *m) { ReleaseSRWLockExclusive(lock_of(m)); }
void adj_monitor_wait(monitor *m) {
    SleepConditionVariableSRW(condition_of(m), lock_of(m), INFINITE, 0);
}
void adj_monitor_wake_all(monitor *m) { WakeAllConditionVariable(condition_of(m)); }

void adj_relax(void) { SwitchToThread(); }

void *adj_allocate(size_t count, size_t size) {
    if (size != 0 && count > PTRDIFF_MAX / 2 / size) return NULL;
    return _aligned_malloc(count * size + 1, CACHE_LINE);
}

void adj_free(void *memory) { _aligned_free(memory); }

/* Those of one processor group, which is all that a process has unless it asks for more. */
uint32_t adj_available_cores(void) {
    DWORD_PTR allowed = 0, all;
    GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all);
    return allowed ? (uint32_t)__builtin_popcountll(allowed) : (uint32_t)GetActiveProcessorCount(0);
}
