/* Decides what kind of file it is, by its contents first and its name second. */
#include "import.h"

#include "model/read/image/image.h"
#include "scenes/builtin.h"
#include "finish.h"

#include <stdlib.h>
#include <string.h>

#define BASE_BUDGET_BYTES ((size_t)512 << 20)

bytes as_unwrapped_text(loader *l, bytes file) {
    if (file.size < 2 || (file.data[0] > 0 && file.data[0] < 0x7f && file.data[1])) return file;
    bytes text = {malloc(file.size + 1), file.size};
    if (!text.data) refuse(l, "out of memory");
    memcpy(text.data, file.data, file.size + 1);
    bool whole = unwrap_unicode(&text);
    release_later(l, text.data, free);
    return whole ? text : file;
}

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

static void read_model(loader *l) {
    const load_request *r = &l->request;
    bytes file = {0};
    failure cause;
    if (r->contents.data) {
        file = (bytes){calloc(r->contents.size + 1, 1), r->contents.size};
        if (!file.data) refuse(l, "out of memory");
        memcpy(file.data, r->contents.data, file.size);
    } else if (!read_file(r->path, &file, &cause)) {
        refuse(l, "cannot read: %s", cause.text);
    }
    adopt_input(l, file);
    note_source_file(l, r->path);
    l->scene->name = keep_name(l, file_name_of(r->path));
    refuse_impostors(l, file);

    const char *extension = extension_of(r->path);
    if (starts_with(file, "glTF") || is_one_of(extension, "gltf glb vrm"))
        read_gltf(l, file);
    else if (is_one_of(extension, "stl") || (!*extension && starts_with(file, "solid")))
        read_stl(l, file);
    else
        read_through_assimp(l, file);
}

static bool try_to_load(loader *l) {
    if (setjmp(l->escape)) return false;
    if (l->request.path) {
        read_model(l);
    } else {
        l->scene->builtin = l->request.builtin;
        l->scene->name = l->request.builtin->name;
        l->scene->format = "built-in";
        l->request.builtin->build(l);
    }
    finish_scene(l, decode_image);
    return true;
}

scene *load_scene(const load_request *request, failure *f) {
    load_progress unwatched = {0};
    scene *s = calloc(1, sizeof *s);
    if (!s) {
        fail(f, "out of memory");
        return NULL;
    }
    s->scene_count = 1;
    loader l = {.request = *request,
                .scene = s,
                .next_node = &s->nodes,
                .next_warning = &s->warnings,
                .budget_bytes = BASE_BUDGET_BYTES,
                .failure = f};
    if (!request->progress) l.request.progress = &unwatched;
    if (try_to_load(&l)) return s;
    scene_destroy(s);
    return NULL;
}
