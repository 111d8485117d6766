#include "parent.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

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

static void transfer(bool sending, char *data, size_t size) {
    for (ssize_t moved; size; data += moved, size -= (size_t)moved) {
        moved = sending ? write(STDIN_FILENO, data, size) : read(STDIN_FILENO, data, size);
        if (moved <= 0) _Exit(EXIT_FAILURE);
    }
}

/* A time-out must not land in the middle of another record. */
void tell_parent(record_kind kind, bytes body) {
    sigset_t timer, before;
    sigemptyset(&timer);
    sigaddset(&timer, SIGPROF);
    sigprocmask(SIG_BLOCK, &timer, &before);
    transfer(true, (char *)&(record){kind, body.size}, sizeof(record));
    transfer(true, body.data, body.size);
    sigprocmask(SIG_SETMASK, &before, NULL);
}

void tell_parent_text(record_kind kind, const char *text) {
    tell_parent(kind, (bytes){(char *)text, strlen(text)});
}

bool receive_file(bytes *out) {
    record head;
    transfer(false, (char *)&head, sizeof head);
    if (head.kind != RECORD_FILE) return false;
    *out = (bytes){calloc(head.size + 1, 1), head.size};
    if (!out->data) abort();
    transfer(false, out->data, out->size);
    return true;
}

/* It is opened early, since a helper may give up the right to open files. */
static int status_file = -1;

void confine(size_t memory_bytes) {
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    struct rlimit given;
    if (getrlimit(RLIMIT_AS, &given) == 0 && given.rlim_cur < memory_bytes)
        memory_bytes = given.rlim_cur;
    if (!SANITIZED) setrlimit(RLIMIT_AS, &(struct rlimit){memory_bytes, memory_bytes});
    status_file = open("/proc/self/status", O_RDONLY);
}

bool came_near_memory_limit(void) {
    enum { NEAR_BYTES = 2 << 20 }; /* the heap grows by a megabyte at a time */
    char status[4096] = "";
    struct rlimit limit;
    const char *peak =
        pread(status_file, status, sizeof status - 1, 0) > 0 ? strstr(status, "VmPeak:") : NULL;
    return peak && getrlimit(RLIMIT_AS, &limit) == 0 &&
           1024 * strtoull(peak + strlen("VmPeak:"), NULL, 10) + NEAR_BYTES > limit.rlim_cur;
}

static void time_out(int signal_number) {
    (void)signal_number;
    transfer(true, (char *)&(record){RECORD_TIMED_OUT, 0}, sizeof(record));
    _Exit(EXIT_FAILURE);
}

void limit_processor_time(double seconds) {
    long microseconds = (long)(seconds * (SANITIZED ? 4e6 : 1e6));
    struct itimerval timer = {.it_value = {microseconds / 1000000, microseconds % 1000000}};
    signal(SIGPROF, time_out);
    setitimer(ITIMER_PROF, &timer, NULL);
}
