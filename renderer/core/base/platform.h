/* What the library asks of the operating system, besides a clock and threads. Each system has a
 * file. */
#ifndef ADJ_BASE_PLATFORM_H
#define ADJ_BASE_PLATFORM_H

#include "adjugate.h"
#include "platform/clock.h"
#include "platform/threads.h"

/* A monitor is a lock with one condition to wait for. */
#ifdef _WIN32

typedef struct monitor {
    void *lock, *changed;
} monitor;
#else
#include <pthread.h>

typedef struct monitor {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
} monitor;
#endif

bool adj_monitor_init(monitor *m);
void adj_monitor_destroy(monitor *m);
void adj_monitor_enter(monitor *m);
void adj_monitor_leave(monitor *m);
void adj_monitor_wait(monitor *m);
void adj_monitor_wake_all(monitor *m);

/* What to do on each turn of a spin loop. */
void adj_relax(void);
/* Uninitialized, and aligned to a cache line. NULL on failure. */
void *adj_allocate(size_t count, size_t size);
void adj_free(void *memory);

/* The cores that a cgroup's quota allows, or 0 if there is no limit. The arguments are normally
 * /proc/self/cgroup and /sys/fs/cgroup. */
uint32_t adj_quota_cores(const char *membership_file, const char *root);

#endif
