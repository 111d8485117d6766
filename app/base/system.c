#include "system.h"

#include <errno.h>
#include <glob.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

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

void run_on_threads(uint32_t threads, void *(*work)(void *context), void *context) {
    pthread_t others[ADJ_MAX_THREADS];
    uint32_t count = 0;
    while (count + 1 < threads && pthread_create(&others[count], NULL, work, context) == 0) count++;
    work(context);
    for (uint32_t i = 0; i < count; i++) pthread_join(others[i], NULL);
}

const char *base_name(const char *path) {
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

bool is_same_file(const char *a, const char *b) {
    struct stat x, y;
    return stat(a, &x) == 0 && stat(b, &y) == 0 && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

bool is_regular_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool make_folder(const char *path, adj_error *f) {
    if (is_folder(path) || mkdir(path, 0777) == 0 || is_folder(path)) return true;
    return fail(f, "%s: cannot make the folder: %s", path, strerror(errno));
}
