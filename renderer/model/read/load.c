/* Decides what kind of file it is, by its contents first and its name second. */
#include "companions.h"
#include "finish.h"
#include "readers.h"

#include <stdlib.h>
#include <string.h>

static bool starts_with(bytes file, const char *start) {
    return !strncmp(file.data, start, strlen(start));
}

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
    if (r->data && r->size > MAX_FILE_BYTES) refuse(l, "it is over the limit of 4 GB");
    if (r->data && !copy_bytes((span){r->data, r->size}, &file)) require(l, ADJ_ERROR_MEMORY);
    if (!r->data && !read_file(r->path, &file, &cause)) refuse(l, "cannot read: %s", cause.text);
    adopt_input(l, file);
    if (!r->data) note_source_file(l, r->path);
    l->open_companion = r->read_companion ? ask_caller_for_file : r->data ? NULL : open_file_beside;
    return file;
}

static void read_model(loader *l, const void *context) {
    (void)context;
    bytes file = take_file(l);
    refuse_impostors(l, file);
    const char *extension = extension_of(l->name);
    if (starts_with(file, "glTF") || is_one_of(extension, "gltf glb vrm"))
        read_gltf(l, file);
    else if (is_one_of(extension, "stl") || (!*extension && starts_with(file, "solid")))
        read_stl(l, file);
    else
        read_through_assimp(l, file);
    finish_scene(l);
}

adj_status adj_model_load(const adj_load_desc *desc, adj_model **model, adj_error *error) {
    if (model) *model = NULL;
    if (!model || !desc || !(desc->path || desc->data) || desc->threads > ADJ_MAX_THREADS)
        return pass_on(error, ADJ_ERROR_ARGUMENT);
    return run_loader(desc, read_model, NULL, model, error);
}
