#include "child.h"

#include "model/base/system.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0 /* macOS has a socket option in its place */
#endif

extern char **environ; /* NOLINT(readability-redundant-declaration): only glibc declares it */

/* The loader gives a library's name as it was asked for, which may be relative to a folder that has
 * since been left. Linux knows the whole path. */
static void find_mapped_file(const void *address, char path[PATH_SIZE]) {
    char line[PATH_SIZE];
    FILE *maps = fopen("/proc/self/maps", "re");
    while (maps && fgets(line, sizeof line, maps)) {
        char *dash, *name = strchr(line, '/');
        uintptr_t start = strtoul(line, &dash, 16), end = strtoul(dash + 1, NULL, 16);
        if (name && (uintptr_t)address >= start && (uintptr_t)address < end)
            snprintf(path, PATH_SIZE, "%s", name);
    }
    if (maps) fclose(maps);
}

/* Relative places are from the file that holds this code, a shared library or a program, so an
 * installation can be moved. */
static bool find_helper(const char *name, char path[PATH_SIZE]) {
    static const char *const places[] = {HELPER_PLACES};
    char homes[2][PATH_SIZE] = {""};
    Dl_info library;
    if (dladdr(places, &library) && *library.dli_fname == '/' &&
        !realpath(library.dli_fname, homes[0]))
        *homes[0] = 0;
    find_mapped_file(*places, homes[1]);
    for (size_t i = 0; i < 2 * COUNT_OF(places); i++) {
        const char *place = places[i / 2], *home = *place == '/' ? "" : homes[i % 2];
        int length = snprintf(path, PATH_SIZE, "%.*s%s/%s", (int)(file_name_of(home) - home), home,
                              place, name);
        if (*path == '/' && length < PATH_SIZE && access(path, X_OK) == 0) return true;
    }
    return false;
}

/* It gets none of the host's signal handling, and no Ctrl-C that is meant for the host. */
static bool spawn(const char *path, char *const arguments[], int socket, pid_t *process) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t all, none;
    sigfillset(&all);
    sigemptyset(&none);
    if (posix_spawnattr_init(&attributes) != 0) return false;
    bool ready = posix_spawn_file_actions_init(&actions) == 0;
    bool started =
        ready && !posix_spawnattr_setsigdefault(&attributes, &all) &&
        !posix_spawnattr_setsigmask(&attributes, &none) &&
        !posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK |
                                                   POSIX_SPAWN_SETPGROUP) &&
        !posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO) &&
        !posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0) &&
        !posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0) &&
        !posix_spawn(process, path, &actions, &attributes, arguments, environ);
    if (ready) posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return started;
}

/* A host may reap children itself, so only one that is still ours is killed. */
static void stop_child(void *thing) {
    const child *c = thing;
    close(c->socket);
    if (waitpid(c->process, NULL, WNOHANG) != 0) return;
    kill(c->process, SIGKILL);
    while (waitpid(c->process, NULL, 0) < 0 && errno == EINTR) continue;
}

static bool make_socket_pair(int ends[2]) {
#ifdef SOCK_CLOEXEC
    return socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0;
#else
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) return false;
    for (int i = 0; i < 2; i++) fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    setsockopt(ends[0], SOL_SOCKET, SO_NOSIGPIPE, &(int){1}, sizeof(int));
    return true;
#endif
}

child *start_child(loader *l, char *const arguments[], double wall_s) {
    char path[PATH_SIZE];
    int ends[2];
    child *c = allocate_temporary(l, 1, sizeof *c);
    if (!find_helper(arguments[0], path) || !make_socket_pair(ends)) return NULL;
    *c = (child){.socket = ends[0], .deadline_ns = adj_clock_ns() + (uint64_t)(1e9 * wall_s)};
    bool started = spawn(path, arguments, ends[1], &c->process);
    close(ends[1]);
    if (started)
        release_later(l, c, stop_child);
    else
        close(ends[0]);
    return started ? c : NULL;
}

static bool transfer(loader *l, child *c, bool sending, char *data, size_t size) {
    while (size) {
        stop_if_cancelled(l);
        c->late = adj_clock_ns() > c->deadline_ns;
        if (c->late) return false;
        if (poll(&(struct pollfd){.fd = c->socket, .events = sending ? POLLOUT : POLLIN}, 1, 20) <=
            0)
            continue;
        ssize_t moved = sending ? send(c->socket, data, size, MSG_DONTWAIT | MSG_NOSIGNAL)
                                : recv(c->socket, data, size, MSG_DONTWAIT);
        if (moved < 0 && (errno == EINTR || errno == EAGAIN)) continue;
        if (moved <= 0) return false;
        data += moved;
        size -= (size_t)moved;
    }
    return true;
}

bool send_record(loader *l, child *c, record_kind kind, bytes body) {
    return transfer(l, c, true, (char *)&(record){kind, body.size}, sizeof(record)) &&
           transfer(l, c, true, body.data, body.size);
}

bool receive_record(loader *l, child *c, record_kind *kind, bytes *body) {
    record head;
    if (!transfer(l, c, false, (char *)&head, sizeof head) || head.kind > RECORD_GLB ||
        head.size > MAX_FILE_BYTES)
        return false;
    *kind = (record_kind)head.kind;
    *body = (bytes){calloc(head.size + 1, 1), head.size};
    if (!body->data) require(l, ADJ_ERROR_MEMORY);
    adopt_input(l, *body);
    return transfer(l, c, false, body->data, body->size);
}
