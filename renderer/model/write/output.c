#include "output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Threads, and machines that share a folder, may share a process number, hence the attempts. */
static FILE *open_temporary(output *o) {
    const char *beside = o->final_path;
    FILE *file = NULL;
    for (int attempt = 0; !file && attempt < 1000; attempt++) {
        snprintf(o->temporary_path, sizeof o->temporary_path, "%.*s.adjugate-%d-%d.part",
                 (int)(file_name_of(beside) - beside), beside, process_number(), attempt);
        file = open_file(o->temporary_path, TO_CREATE);
        if (errno != EEXIST) break;
    }
    return file;
}

static bool has_folder(const char *path) {
    char folder[PATH_SIZE];
    snprintf(folder, sizeof folder, "%.*s.", (int)(file_name_of(path) - path), path);
    return describe_file(folder).kind != NO_FILE;
}

static adj_status fail_to_write(const output *o, int cause, adj_error *error) {
    if (o->cancelled)
        return fail_with(error, ADJ_CANCELLED, "%s: writing was cancelled", o->desc->path);
    const char *path = o->desc->path;
    if (cause == ENOMEM) return fail_with(error, ADJ_ERROR_MEMORY, "%s: out of memory", path);
    return fail_with(error, ADJ_ERROR_FILE, "%s: cannot write: %s", path,
                     cause != ENOENT    ? strerror(cause)
                     : has_folder(path) ? "no file can be made in its folder"
                                        : "its folder does not exist");
}

adj_status output_open(output *o, const adj_write_desc *desc, adj_error *error) {
    const char *path = desc->path;
    *o = (output){desc->stream, .desc = desc};
    if (o->file) return ADJ_OK;
    file_facts before = describe_file(path);
    bool exists = before.kind != NO_FILE, replaceable = !exists || before.kind == REGULAR_FILE;
    if (strlen(path) >= PATH_SIZE) return fail_to_write(o, ENAMETOOLONG, error);
    if (!find_writable(path, o->final_path) && exists) return fail_to_write(o, errno, error);
    o->was_empty = exists && replaceable && before.size == 0;
    o->file = replaceable ? open_temporary(o) : NULL;
    if (!o->file && (!replaceable || o->was_empty)) {
        *o->temporary_path = 0;
        o->file = open_file(path, TO_OVERWRITE);
    }
    if (!o->file) return fail_to_write(o, errno, error);
    if (exists && replaceable) set_permissions(o->file, before.permissions);
    return ADJ_OK;
}

bool output_is_wanted(output *o) {
    o->cancelled |= o->desc->should_cancel && o->desc->should_cancel(o->desc->cancel_user);
    return !o->cancelled;
}

/* A file that is mounted by itself, as in a sandbox, cannot be renamed over. */
static bool copy_into_place(const output *o) {
    bytes whole;
    FILE *file =
        read_file(o->temporary_path, &whole, NULL) ? open_file(o->final_path, TO_OVERWRITE) : NULL;
    bool copied = file && fwrite(whole.data, 1, whole.size, file) == whole.size;
    free(whole.data);
    return file && fclose(file) == 0 && copied;
}

adj_status output_close(output *o, bool written, adj_error *error) {
    int cause = written ? 0 : errno ? errno : EIO;
    if ((o->desc->stream ? fflush(o->file) : fclose(o->file)) != 0 && !cause) cause = errno;
    bool renamed = *o->temporary_path && !cause && replace_file(o->temporary_path, o->final_path);
    if (*o->temporary_path && !cause && !renamed && !(o->was_empty && copy_into_place(o)))
        cause = errno;
    if (*o->temporary_path && !renamed) remove_file(o->temporary_path);
    FILE *emptied = cause && o->was_empty ? open_file(o->final_path, TO_OVERWRITE) : NULL;
    if (emptied) fclose(emptied);
    return cause ? fail_to_write(o, cause, error) : ADJ_OK;
}

adj_status adj_file_write(const void *data, size_t size, const adj_write_desc *desc,
                          adj_error *error) {
    if (!desc || !desc->path || (size && !data)) return pass_on(error, ADJ_ERROR_ARGUMENT);
    output o;
    adj_status status = output_open(&o, desc, error);
    if (status != ADJ_OK) return status;
    return output_close(&o, (!size || fwrite(data, size, 1, o.file) == 1) && output_is_wanted(&o),
                        error);
}
