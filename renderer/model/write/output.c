#include "output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Threads, and machines that share a folder, may share a process number, hence the attempts. */
static FILE *open_temporary(output *o) {
    const char *beside = o->final_path;
    FILE *file = NULL;
    for (int attempt = 0; !file && attempt < 1000; attempt++) {
        snprintf(o->temporary_path, sizeof o->temporary_path, "%.*s.adjugate-%d-%d.part",
                 (int)(file_name_of(beside) - beside), beside, (int)getpid(), attempt);
        file = fopen(o->temporary_path, "wbxe");
        if (errno != EEXIST) break;
    }
    return file;
}

static adj_status fail_to_write(const output *o, int cause, adj_error *error) {
    if (o->cancelled)
        return fail_with(error, ADJ_CANCELLED, "%s: writing was cancelled", o->desc->path);
    return fail_with(error, ADJ_ERROR_FILE, "%s: cannot write: %s", o->desc->path,
                     cause == ENOENT ? "its folder does not exist" : strerror(cause));
}

adj_status output_open(output *o, const adj_write_desc *desc, adj_error *error) {
    struct stat status;
    const char *path = desc->path;
    bool exists = stat(path, &status) == 0, replaceable = !exists || S_ISREG(status.st_mode);
    *o = (output){.desc = desc};
    if (strlen(path) >= PATH_SIZE) return fail_to_write(o, ENAMETOOLONG, error);
    if (exists && access(path, W_OK) != 0) return fail_to_write(o, errno, error);
    if (!exists || !realpath(path, o->final_path)) snprintf(o->final_path, PATH_SIZE, "%s", path);
    o->was_empty = exists && replaceable && status.st_size == 0;
    o->file = replaceable ? open_temporary(o) : NULL;
    if (!o->file && (!replaceable || o->was_empty)) {
        *o->temporary_path = 0;
        o->file = fopen(path, "wbe");
    }
    if (!o->file) return fail_to_write(o, errno, error);
    if (exists && replaceable) fchmod(fileno(o->file), status.st_mode & 0777);
    return ADJ_OK;
}

bool output_is_wanted(output *o) {
    o->cancelled |= o->desc->should_cancel && o->desc->should_cancel(o->desc->cancel_user);
    return !o->cancelled;
}

/* A file that is mounted by itself, as in a sandbox, cannot be renamed over. */
static bool copy_into_place(const output *o) {
    bytes whole;
    FILE *file = read_file(o->temporary_path, &whole, NULL) ? fopen(o->final_path, "wbe") : NULL;
    bool copied = file && fwrite(whole.data, 1, whole.size, file) == whole.size;
    free(whole.data);
    return file && fclose(file) == 0 && copied;
}

adj_status output_close(output *o, bool written, adj_error *error) {
    int cause = written ? 0 : errno ? errno : EIO;
    if (fclose(o->file) != 0 && !cause) cause = errno;
    bool renamed = *o->temporary_path && !cause && rename(o->temporary_path, o->final_path) == 0;
    if (*o->temporary_path && !cause && !renamed && !(o->was_empty && copy_into_place(o)))
        cause = errno;
    if (*o->temporary_path && !renamed) unlink(o->temporary_path);
    if (cause && o->was_empty) (void)!truncate(o->final_path, 0);
    return cause ? fail_to_write(o, cause, error) : ADJ_OK;
}
