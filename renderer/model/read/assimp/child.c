#include "child.h"

#include "model/base/files.h"
#include "model/base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(__has_feature)
#define HAS_FEATURE(name) __has_feature(name)
#else
#define HAS_FEATURE(name) 0
#endif

/* A sanitizer reserves terabytes of addresses, and is several times slower. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || HAS_FEATURE(address_sanitizer)
enum { SANITIZED = 1 };
#else
enum { SANITIZED = 0 };
#endif

static bool spawn(char *const arguments[], int to_parent, pid_t *child) {
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0) return false;
    bool started =
        !posix_spawn_file_actions_adddup2(&actions, to_parent, STDOUT_FILENO) &&
        !posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0) &&
        !posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0) &&
        !posix_spawn(child, "/proc/self/exe", &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return started;
}

/* Returns whether it read to the end. */
static bool collect(int from_child, double deadline_s, const atomic_bool *cancel, bytes *out) {
    size_t capacity = 0;
    while (clock_s() < deadline_s && !*cancel && out->size <= MAX_FILE_BYTES) {
        if (out->size == capacity) {
            capacity = 2 * capacity + 65536;
            char *grown = realloc(out->data, capacity + 1);
            if (!grown) return false;
            out->data = grown;
        }
        if (poll(&(struct pollfd){.fd = from_child, .events = POLLIN}, 1, 50) <= 0) continue;
        ssize_t got = read(from_child, out->data + out->size, capacity - out->size);
        if (got < 0 && errno != EINTR) return false;
        if (got > 0) out->size += (size_t)got;
        out->data[out->size] = 0;
        if (got == 0) return true;
    }
    return false;
}

child_end run_child(char *const arguments[], double wall_s, const atomic_bool *cancel, bytes *out) {
    int ends[2], status = 0;
    pid_t child = 0;
    *out = (bytes){0};
    if (pipe2(ends, O_CLOEXEC) != 0) return CHILD_NOT_RUN;
    bool started = spawn(arguments, ends[1], &child);
    close(ends[1]);
    bool finished = started && collect(ends[0], clock_s() + wall_s, cancel, out);
    close(ends[0]);
    if (!started) return CHILD_NOT_RUN;
    if (!finished) kill(child, SIGKILL);
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    if (!finished || (WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF)) return CHILD_TIMED_OUT;
    return WIFEXITED(status) && WEXITSTATUS(status) == 0 ? CHILD_EXITED : CHILD_CRASHED;
}

FILE *confine_child(size_t memory_bytes) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    if (!SANITIZED) setrlimit(RLIMIT_AS, &(struct rlimit){memory_bytes, memory_bytes});
    FILE *to_parent = fdopen(dup(STDOUT_FILENO), "wb");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    return to_parent;
}

void limit_processor_time(double seconds) {
    long microseconds = (long)(seconds * (SANITIZED ? 4e6 : 1e6));
    struct itimerval timer = {.it_value = {microseconds / 1000000, microseconds % 1000000}};
    setitimer(ITIMER_PROF, &timer, NULL);
}
