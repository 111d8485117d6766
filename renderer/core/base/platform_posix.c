/* POSIX, with Linux's affinity masks, cgroups and huge pages where they exist. */
#include "platform.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20, PATH_LENGTH = 1024 };

bool adj_monitor_init(monitor *m) {
    if (pthread_mutex_init(&m->mutex, NULL) != 0) return false;
    if (pthread_cond_init(&m->changed, NULL) == 0) return true;
    pthread_mutex_destroy(&m->mutex);
    return false;
}

void adj_monitor_destroy(monitor *m) {
    pthread_cond_destroy(&m->changed);
    pthread_mutex_destroy(&m->mutex);
}

void adj_monitor_enter(monitor *m) { pthread_mutex_lock(&m->mutex); }
void adj_monitor_leave(monitor *m) { pthread_mutex_unlock(&m->mutex); }
void adj_monitor_wait(monitor *m) { pthread_cond_wait(&m->changed, &m->mutex); }
void adj_monitor_wake_all(monitor *m) { pthread_cond_broadcast(&m->changed); }

/* Yielding rather than pausing lets a thread with work run when threads outnumber cores. */
void adj_relax(void) { sched_yield(); }

/* Textures and meshes are read all over, so on small pages they would miss the TLB all the time. */
void *adj_allocate(size_t count, size_t size) {
    if (size != 0 && count > PTRDIFF_MAX / 2 / size) return NULL;
    size_t bytes = count * size;
    size_t alignment = bytes >= HUGE_PAGE && sizeof bytes > 4 ? HUGE_PAGE : CACHE_LINE;
    void *memory = NULL;
    if (posix_memalign(&memory, alignment, bytes ? bytes : 1) != 0) return NULL;
#ifdef __linux__
    if (alignment == HUGE_PAGE) madvise(memory, bytes / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return memory;
}

void adj_free(void *memory) { free(memory); }

/* The first two numbers in a file. A word such as "max", or a missing file, gives zeros. */
static void read_numbers(const char *folder, const char *name, long numbers[2]) {
    char text[PATH_LENGTH + 32];
    snprintf(text, sizeof text, "%s/%s", folder, name);
    FILE *file = fopen(text, "re");
    char *rest = file ? fgets(text, sizeof text, file) : NULL;
    for (int i = 0; i < 2; i++) numbers[i] = rest ? strtol(rest, &rest, 10) : 0;
    if (file) fclose(file);
}

static uint32_t folder_quota(const char *folder) {
    long quota[2];
    read_numbers(folder, "cpu.max", quota); /* cgroup v2: "quota period" */
    if (quota[0] <= 0) {
        long period[2];
        read_numbers(folder, "cpu.cfs_quota_us", quota);
        read_numbers(folder, "cpu.cfs_period_us", period);
        quota[1] = period[0];
    }
    return quota[0] > 0 && quota[1] > 0 ? (uint32_t)((quota[0] - 1) / quota[1] + 1) : 0;
}

static uint32_t tighter(uint32_t a, uint32_t b) { return a == 0 || (b != 0 && b < a) ? b : a; }

/* A quota on any enclosing group binds this one too. */
static uint32_t group_quota(const char *root, const char *mount, const char *group) {
    char folder[PATH_LENGTH];
    size_t top = (size_t)snprintf(folder, sizeof folder, "%s/%s", root, mount);
    if (top >= sizeof folder) return 0;
    snprintf(folder + top, sizeof folder - top, "%s", group);
    uint32_t cores = 0;
    for (char *end = folder + strlen(folder); end; end = strrchr(folder + top, '/')) {
        *end = '\0';
        cores = tighter(cores, folder_quota(folder));
    }
    return cores;
}

static bool lists_cpu(const char *controllers) {
    char padded[PATH_LENGTH];
    snprintf(padded, sizeof padded, ",%s,", controllers);
    return strstr(padded, ",cpu,") != NULL;
}

uint32_t adj_quota_cores(const char *membership_file, const char *root) {
    FILE *file = fopen(membership_file, "re");
    if (!file) return 0;
    uint32_t cores = 0;
    char line[PATH_LENGTH / 2];
    while (fgets(line, sizeof line, file)) { /* "number:controllers:/group" */
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group) continue;
        *group++ = '\0';
        cores = tighter(cores, group_quota(root, controllers, group));
        /* In cgroup v1 the kernel and whoever mounted it need not agree on the order of names. */
        static const char *const mounts[] = {"cpu", "cpu,cpuacct", "cpuacct,cpu"};
        if (lists_cpu(controllers))
            for (size_t i = 0; i < sizeof mounts / sizeof *mounts; i++)
                cores = tighter(cores, group_quota(root, mounts[i], group));
    }
    fclose(file);
    return cores;
}

uint32_t adj_available_cores(void) {
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
    uint32_t quota = adj_quota_cores("/proc/self/cgroup", "/sys/fs/cgroup");
    return tighter(tighter(cores > 0 ? (uint32_t)cores : 1, quota), ADJ_MAX_THREADS);
}
