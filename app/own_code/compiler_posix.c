#include "lesson_headers.h"
#include "process.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): not on macOS */

enum { LONGEST_COMPILING_S = 60, NO_SUCH_COMMAND = 127 };

static const char *const made_files[] = {"adjugate.h", "lesson.h", "said.txt", "code.so"};

typedef struct file_path {
    char text[PATH_SIZE + 16];
} file_path;

static file_path path_in(const compilation *c, const char *name) {
    file_path path;
    snprintf(path.text, sizeof path.text, "%s/%s", c->folder, name);
    return path;
}

static bool write_header(const compilation *c, const char *name, const char *text) {
    FILE *file = fopen(path_in(c, name).text, "w");
    bool is_written = file && fputs(text, file) >= 0;
    return file && fclose(file) == 0 && is_written;
}

static void remove_folder(compilation *c) {
    for (size_t i = 0; i < COUNT_OF(made_files); i++) unlink(path_in(c, made_files[i]).text);
    rmdir(c->folder);
    c->process = 0;
}

static const char *compiler_name(void) {
    const char *name = getenv("CC");
    return name && *name ? name : "cc";
}

/* The shell splits $CC into words, and is given the paths as arguments. Fused multiplication would
 * make an edge differ between the two triangles that share it. */
static int spawn_compiler(compilation *c, const char *path) {
    static const char command[] =
        "exec ${CC:-cc} -std=gnu11 -O2 -ffp-contract=off -Werror=implicit-function-declaration "
        "-fPIC -shared "
#ifdef __APPLE__
        "-undefined dynamic_lookup "
#endif
        "-I \"$1\" -o \"$1/code.so\" -x c \"$2\" -lm </dev/null >\"$1/said.txt\" 2>&1";
    file_path source;
    snprintf(source.text, sizeof source.text, "%s%s", *path == '-' || *path == '@' ? "./" : "",
             path);
    posix_spawnattr_t own_group;
    posix_spawnattr_init(&own_group);
    posix_spawnattr_setflags(&own_group, POSIX_SPAWN_SETPGROUP);
    pid_t process = 0;
    int cause = posix_spawn(
        &process, "/bin/sh", NULL, &own_group,
        (char *[]){"sh", "-c", (char *)command, "sh", c->folder, source.text, NULL}, environ);
    posix_spawnattr_destroy(&own_group);
    c->process = process;
    return cause;
}

bool start_compiling(compilation *c, const char *path, failure *f) {
    const char *temporary = getenv("TMPDIR");
    if (!temporary || !*temporary) temporary = "/tmp";
    errno = 0;
    if (!is_regular_file(path))
        return fail(f, "%s: cannot read: %s", path,
                    errno ? strerror(errno) : "it is not a regular file");
    snprintf(c->folder, sizeof c->folder, "%s/adjugate-XXXXXX", temporary);
    if (!mkdtemp(c->folder))
        return fail(f, "%s: cannot be compiled in the temporary folder %s: %s", path, temporary,
                    strerror(errno));
    bool has_headers = write_header(c, "adjugate.h", adjugate_header) &&
                       write_header(c, "lesson.h", lesson_header);
    int cause = has_headers ? spawn_compiler(c, path) : errno;
    c->start_s = clock_s();
    if (!cause) return true;
    remove_folder(c);
    return fail(f, "%s: cannot be compiled in the temporary folder %s: %s", path, temporary,
                strerror(cause));
}

void cancel_compiling(compilation *c) {
    if (!c->process) return;
    kill(-c->process, SIGKILL);
    waitpid(c->process, NULL, 0);
    remove_folder(c);
}

bool finish_compiling(compilation *c, bool waits, library *out, compiler_output *said) {
    int status = 0;
    *out = (library){0};
    while (waitpid(c->process, &status, WNOHANG) == 0) {
        if (clock_s() - c->start_s > LONGEST_COMPILING_S) {
            cancel_compiling(c);
            snprintf(said->text, sizeof said->text, "the compiler did not finish in %d seconds",
                     LONGEST_COMPILING_S);
            return true;
        }
        if (!waits) return false;
        usleep(2000);
    }
    FILE *file = fopen(path_in(c, "said.txt").text, "r");
    said->text[file ? fread(said->text, 1, sizeof said->text - 1, file) : 0] = 0;
    if (file) fclose(file);
    if (WIFEXITED(status) && WEXITSTATUS(status) == NO_SUCH_COMMAND)
        snprintf(said->text, sizeof said->text,
                 "this machine has no C compiler named '%.200s'; install one, or name it in CC",
                 compiler_name());
    out->descriptor = status == 0 ? open(path_in(c, "code.so").text, O_RDONLY | O_CLOEXEC) : -1;
    out->exists = out->descriptor >= 0;
    remove_folder(c);
    return true;
}

void close_library(library *l) {
    if (l->exists) close(l->descriptor);
    l->exists = false;
}

void *find_function(library l, const char *name, adj_error *cause) {
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", l.descriptor);
    void *code = dlopen(path, RTLD_NOW), *function = code ? dlsym(code, name) : NULL;
    const char *why = code ? "" : dlerror();
    if (!code)
        snprintf(cause->text, sizeof cause->text, "it cannot be loaded%s",
                 strncmp(why, path, strlen(path)) ? why : why + strlen(path));
    else if (!function)
        snprintf(cause->text, sizeof cause->text, "it has no function named %s", name);
    return function;
}
