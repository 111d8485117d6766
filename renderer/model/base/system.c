#include "system.h"

#include <adjugate.h>
#include <glob.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef struct loop {
    atomic_size_t next;
    size_t count;
    void (*job)(void *context, size_t index);
    void *context;
} loop;

double clock_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* getrusage() would count the process that started this one as well. */
double peak_memory_mb(void) {
    FILE *status = fopen("/proc/self/status", "r");
    double kilobytes = 0;
    for (char line[256]; status && fgets(line, sizeof line, status);)
        if (!strncmp(line, "VmHWM:", 6)) kilobytes = strtod(line + 6, NULL);
    if (status) fclose(status);
    return kilobytes / 1024;
}

bool has_gpu_device(void) {
    glob_t found;
    bool any = glob("/dev/{dri/renderD*,nvidia0,dxg}", GLOB_BRACE, NULL, &found) == 0;
    globfree(&found);
    return any;
}

static bool is_set(const char *variable) {
    const char *value = getenv(variable);
    return value && *value;
}

bool has_display(void) {
    return is_set("DISPLAY") || is_set("WAYLAND_DISPLAY") || is_set("SDL_VIDEODRIVER");
}

bool is_terminal(int descriptor) { return isatty(descriptor); }

static void *run_loop(void *argument) {
    loop *l = argument;
    for (size_t index; (index = l->next++) < l->count;) l->job(l->context, index);
    return NULL;
}

void parallel_for(uint32_t threads, size_t count, void (*job)(void *context, size_t index),
                  void *context) {
    loop l = {0, count, job, context};
    pthread_t helpers[ADJ_MAX_THREADS];
    size_t started = 0;
    while (started + 1 < threads && started + 1 < count &&
           pthread_create(&helpers[started], NULL, run_loop, &l) == 0)
        started++;
    run_loop(&l);
    while (started) pthread_join(helpers[--started], NULL);
}
