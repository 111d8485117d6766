#include "output.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char temporary_path[PATH_SIZE + 64];
static volatile sig_atomic_t has_temporary;

static void stop(int signal_number) {
    static const char message[] = "\nadjugate: interrupted; finished files are kept\n";
    (void)signal_number;
    if (has_temporary) unlink(temporary_path);
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(EXIT_FAILURE);
}

void guard_outputs(void) {
    signal(SIGINT, stop);
    signal(SIGTERM, stop);
    if (signal(SIGHUP, stop) == SIG_IGN) signal(SIGHUP, SIG_IGN); /* as under nohup */
}

void expect_write_errors(void) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

/* Machines that share a folder may share process numbers too, hence the attempts. */
static FILE *open_temporary(const char *beside) {
    FILE *file = NULL;
    for (int attempt = 0; !file && attempt < 1000; attempt++) {
        snprintf(temporary_path, sizeof temporary_path, "%.*s.adjugate-%d-%d.part",
                 (int)(file_name_of(beside) - beside), beside, (int)getpid(), attempt);
        has_temporary = true;
        file = fopen(temporary_path, "wbxe");
        has_temporary = file != NULL;
        if (errno != EEXIST) break;
    }
    return file;
}

static bool fail_to_write(failure *f, const char *name, int cause) {
    return fail(f, "%s: cannot write: %s", name,
                cause == ENOENT ? "its folder does not exist" : strerror(cause));
}

bool output_open(output *o, const char *path, failure *f) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    o->name = path;
    if (exists && access(path, W_OK) != 0) return fail_to_write(f, path, errno);
    if (!exists || !realpath(path, o->final_path)) snprintf(o->final_path, PATH_SIZE, "%s", path);
    /* A device or pipe cannot be replaced, and is written as it is. */
    o->file =
        exists && !S_ISREG(status.st_mode) ? fopen(path, "wbe") : open_temporary(o->final_path);
    if (!o->file) return fail_to_write(f, path, errno);
    if (exists && has_temporary) fchmod(fileno(o->file), status.st_mode & 0777);
    return true;
}

bool output_close(output *o, bool written, failure *f) {
    int cause = written ? 0 : errno ? errno : EIO;
    if (fclose(o->file) != 0 && !cause) cause = errno;
    if (has_temporary && !cause && rename(temporary_path, o->final_path) != 0) cause = errno;
    if (has_temporary && cause) unlink(temporary_path);
    has_temporary = false;
    return !cause || fail_to_write(f, o->name, cause);
}

bool flush_standard_output(failure *f) {
    if (fflush(stdout) == 0 && !ferror(stdout)) return true;
    if (errno == EPIPE) return fail(f, "standard output: the reader has closed the pipe");
    return fail_to_write(f, "standard output", errno);
}
