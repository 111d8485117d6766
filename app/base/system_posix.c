#include "system.h"

#include <dirent.h>
#include <errno.h>
#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
#define IS_MACOS true
#else
#define IS_MACOS false
#endif

static void (*interrupt_handler)(void);

/* NOLINTNEXTLINE(readability-non-const-parameter): Windows changes them */
void start_process(int *argc, char ***argv) {
    (void)argc, (void)argv;
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static void take_signal(int number) {
    (void)number;
    interrupt_handler();
}

/* With no SA_RESTART, a write that is waiting on a pipe gives up too. */
void on_interrupt(void (*handle)(void)) {
    struct sigaction action = {.sa_handler = take_signal}, hangup;
    interrupt_handler = handle;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, &action, &hangup);
    if (hangup.sa_handler == SIG_IGN) signal(SIGHUP, SIG_IGN); /* as under nohup */
}

void exit_at_once(const char *message) {
    (void)!write(STDERR_FILENO, message, strlen(message));
    _exit(EXIT_FAILURE);
}

void close_own_terminal(void) {}

void *allocate_pixels(size_t size) { return aligned_alloc(64, (size + 63) / 64 * 64); }
void free_pixels(void *pixels) { free(pixels); }

double processor_s(void) { return (double)clock() / CLOCKS_PER_SEC; }

/* getrusage() would count the process that started this one as well. */
double peak_memory_mb(void) {
    FILE *status = fopen("/proc/self/status", "r");
    double kilobytes = 0;
    for (char line[256]; status && fgets(line, sizeof line, status);)
        if (!strncmp(line, "VmHWM:", 6)) kilobytes = strtod(line + 6, NULL);
    if (status) fclose(status);
    return kilobytes / 1024;
}

/* Where /proc/cpuinfo has no name, as on most ARM machines, the architecture stands in. */
machine_names name_machine(void) {
    machine_names names;
    struct utsname system = {0};
    uname(&system);
    snprintf(names.cpu, sizeof names.cpu, "%.64s", system.machine);
    snprintf(names.system, sizeof names.system, "%.40s %.64s %.40s", system.sysname, system.release,
             system.machine);
    FILE *file = fopen("/proc/cpuinfo", "r");
    for (char line[256]; file && fgets(line, sizeof line, file);) {
        const char *colon = strchr(line, ':');
        if (strncmp(line, "model name", 10) != 0 || !colon || colon[1] != ' ') continue;
        snprintf(names.cpu, sizeof names.cpu, "%.*s", (int)strcspn(colon + 2, "\n"), colon + 2);
        break;
    }
    if (file) fclose(file);
    return names;
}

bool has_gpu_device(void) {
    if (IS_MACOS) return true; /* and SDL has no software framebuffer there */
    glob_t found;
    bool any = glob("/dev/dri/renderD*", 0, NULL, &found) == 0;
    globfree(&found);
    return any || access("/dev/nvidia0", F_OK) == 0 || access("/dev/dxg", F_OK) == 0;
}

static bool is_set(const char *variable) {
    const char *value = getenv(variable);
    return value && *value;
}

bool has_display(void) {
    if (IS_MACOS) return !is_set("SSH_CONNECTION");
    return is_set("DISPLAY") || is_set("WAYLAND_DISPLAY") || is_set("SDL_VIDEODRIVER");
}

bool is_terminal(int descriptor) { return isatty(descriptor); }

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

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

uint64_t file_stamp(const char *path) {
    struct stat s;
    if (stat(path, &s) != 0) return 0;
    return ((uint64_t)s.st_mtim.tv_sec * 1000000000 + (uint64_t)s.st_mtim.tv_nsec) * 31 +
           (uint64_t)s.st_size * 17 + s.st_ino;
}

void visit_folder(const char *path, void (*visit)(void *context, const char *name), void *context) {
    DIR *folder = opendir(path);
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        visit(context, entry->d_name);
    if (folder) closedir(folder);
}

/* By the XDG Base Directory Specification, under which a relative path does not count. */
bool find_settings_folder(char path[PATH_SIZE]) {
    const char *chosen = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
    if (chosen && *chosen == '/') return snprintf(path, PATH_SIZE, "%s", chosen) < PATH_SIZE;
    return home && *home && snprintf(path, PATH_SIZE, "%s/.config", home) < PATH_SIZE;
}

FILE *open_to_read(const char *path) { return fopen(path, "rb"); }

bool claim_file(const char *path) {
    FILE *file = fopen(path, "wbx");
    return file && fclose(file) == 0;
}

bool make_folder(const char *path, failure *f) {
    if (is_folder(path) || mkdir(path, 0777) == 0) return true;
    int cause = errno;
    if (is_folder(path)) return true; /* another process has just made it */
    return fail(f, "%s: cannot make the folder: %s", path,
                cause == ENOENT ? "the folder that would hold it does not exist" : strerror(cause));
}
