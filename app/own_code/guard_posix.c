#include "process.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* How a copy ends, other than by the user's code. */
enum { STATUS_RAN_THROUGH = 101, STATUS_STUCK, TICKS_A_SECOND = 4 };

/* These are used only in a copy. */
static const call_counts *watched;
static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

void *share_memory(size_t bytes) {
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

void unshare_memory(void *memory, size_t bytes) {
    if (memory) munmap(memory, bytes);
}

void take_turn_to_call(void) { pthread_mutex_lock(&turn); }
void end_turn_to_call(void) { pthread_mutex_unlock(&turn); }

void end_guarded_work(void) {
    fflush(stdout);
    _exit(STATUS_RAN_THROUGH);
}

/* The copy watches itself, so it ends even if the program has gone. */
static void watch_calls(int number) {
    static uint_fast64_t ended_before;
    static int ticks;
    (void)number;
    uint_fast64_t ended = watched->ended;
    ticks = ended == ended_before && watched->begun > ended ? ticks + 1 : 0;
    ended_before = ended;
    if (ticks >= LONGEST_CALL_S * TICKS_A_SECOND) _exit(STATUS_STUCK);
}

/* What the code prints goes to standard error, since a picture may be on standard output. */
static _Noreturn void work_in_copy(guarded_work work) {
    const struct timeval tick = {.tv_usec = 1000000 / TICKS_A_SECOND};
    const int usual[] = {SIGINT, SIGTERM, SIGHUP, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    for (size_t i = 0; i < COUNT_OF(usual); i++) signal(usual[i], SIG_DFL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    dup2(STDERR_FILENO, STDOUT_FILENO);
    watched = work.calls;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = watch_calls, .sa_flags = SA_RESTART},
              NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){tick, tick}, NULL);
    work.run(work.context);
    end_guarded_work();
}

static ending ending_of(int status, adj_error *cause) {
    if (WIFEXITED(status) && WEXITSTATUS(status) == STATUS_RAN_THROUGH) return RAN_THROUGH;
    if (WIFEXITED(status) && WEXITSTATUS(status) == STATUS_STUCK) return GOT_STUCK;
    snprintf(cause->text, sizeof cause->text, "%s",
             WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it called exit()");
    return CRASHED;
}

/* The pipe closes when the copy ends, which can be waited for with a time limit. */
ending run_guarded(guarded_work work, adj_error *cause) {
    int ends[2], status = 0;
    fflush(stdout);
    bool has_pipe = pipe(ends) == 0, is_cancelled = false;
    pid_t copy = has_pipe ? fork() : -1;
    if (copy == 0) work_in_copy(work);
    if (copy < 0) snprintf(cause->text, sizeof cause->text, "%s", strerror(errno));
    if (has_pipe) close(ends[1]);
    while (copy > 0 && !is_cancelled &&
           poll(&(struct pollfd){ends[0], .events = POLLIN}, 1, 20) <= 0)
        is_cancelled = work.should_cancel && work.should_cancel(work.context);
    if (has_pipe) close(ends[0]);
    if (copy < 0) return COULD_NOT_START;
    if (is_cancelled) kill(copy, SIGKILL);
    while (waitpid(copy, &status, 0) < 0 && errno == EINTR) continue;
    return is_cancelled ? WAS_CANCELLED : ending_of(status, cause);
}
