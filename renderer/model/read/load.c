/* Decides what kind of file it is, by its contents first and its name second. */
#include "finish.h"
#include "format_table.h"
#include "model/read/formats/readers.h"
#include "model/read/shared/companions.h"
#include "model/read/shared/packing.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* A zip in a zip, and its model gzipped. */
enum { MAX_WRAPPINGS = 3 };

static void refuse_impostors(loader *l, bytes file) {
    const char *first = file.data + strspn(file.data, " \t\r\n\xef\xbb\xbf");
    if (first == file.data + file.size) refuse(l, "the file is empty");
    if (!strncmp(first, "version https://git-lfs", 23))
        refuse(l, "it is a Git LFS pointer, not the model; fetch the model with 'git lfs pull'");
    if (!strncasecmp(first, "<!doctype html", 14) || !strncasecmp(first, "<html", 5))
        refuse(l, "it is a web page, not a model; download the raw file");
}

static bytes take_file(loader *l) {
    const adj_load_desc *r = &l->request;
    bytes file = {0};
    adj_error cause;
    if (r->data && r->size > MAX_FILE_BYTES)
        refuse(l, "it is over the limit of %d GB", MAX_FILE_GB);
    if (r->data && !copy_bytes((span){r->data, r->size}, &file)) require(l, ADJ_ERROR_MEMORY);
    errno = 0;
    if (!r->data && !read_file(r->path, &file, &cause)) {
        refuse_if_out_of_memory(l);
        refuse(l, "cannot read: %s", cause.text);
    }
    adopt_input(l, file);
    l->unpack_bytes =
        scaled_limit(l, BASE_UNPACK_BYTES + UNPACK_PER_INPUT_BYTE * (double)file.size);
    if (!r->data) note_source_file(l, r->path);
    l->open_companion = r->read_companion ? ask_caller_for_file : r->data ? NULL : open_file_beside;
    return file;
}

/* model.obj.gz and model.objz both hold model.obj. */
static const char *name_inside_gzip(loader *l, const char *name) {
    const char *extension = extension_of(name);
    size_t length = strlen(name);
    if (is_one_of(extension, "gz gzip")) length -= strlen(extension) + 1;
    if (is_one_of(extension, "objz plyz stlz offz x3dz stpz")) length--;
    return copy_of(allocate_temporary(l, length + 1, 1), name, length);
}

static bool is_zip(const char *name, bytes file) {
    return (starts_with(file, "PK\3\4") || starts_with(file, "PK\5\6")) &&
           !is_one_of(extension_of(name), "pk3");
}

static void read_contents(loader *l, bytes file, int wrappings) {
    refuse_impostors(l, file);
    const char *extension = extension_of(l->name);
    refuse_unread_format(l, extension, file);
    bool gzip = starts_with(file, "\x1f\x8b\x08"), zip = is_zip(l->name, file);
    if ((gzip || zip) && wrappings == MAX_WRAPPINGS)
        refuse(l, "its archives are nested deeper than the limit of %d", MAX_WRAPPINGS);
    archive *package = zip ? open_zip(l, file) : NULL;
    if (gzip) {
        l->name = name_inside_gzip(l, l->name);
        read_contents(l, unpack_gzip(l, file), wrappings + 1);
    } else if (zip && (is_one_of(extension, "3mf") ||
                       find_member(package, "3D/3dmodel.model") != NO_MEMBER)) {
        read_3mf(l, package);
    } else if (zip) {
        read_contents(l, unpack_member(l, package, choose_model(l, package)), wrappings + 1);
    } else if (is_one_of(extension, "3mf zip sog")) {
        refuse(l, "it is not a zip archive, as its format requires");
    } else {
        choose_reader(extension, file)(l, file);
    }
}

static void read_model(loader *l, const void *context) {
    (void)context;
    read_contents(l, take_file(l), 0);
    finish_scene(l);
}

adj_status adj_model_load(const adj_load_desc *desc, adj_model **model, adj_error *error) {
    if (model) *model = NULL;
    if (!model || !desc || !(desc->path || desc->data) || desc->threads > ADJ_MAX_THREADS)
        return pass_on(error, ADJ_ERROR_ARGUMENT);
    return run_loader(desc, read_model, NULL, model, error);
}
