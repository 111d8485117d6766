/* The child's side: gives Assimp its files, runs it, and answers. See helper.h. */
#include "model/read/assimp/child.h"
#include "model/read/companions.h"
#include "convert.h"
#include "model/read/assimp/protocol.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <stdlib.h>
#include <string.h>

typedef struct library {
    const char *model;
    bytes contents; /* of the model, tidied */
    FILE *answer;
} library;

typedef struct open_file {
    struct aiFile handle;
    bytes contents;
    size_t at;
    bool owned;
} open_file;

static size_t file_read(struct aiFile *handle, char *out, size_t size, size_t count) {
    open_file *file = (open_file *)handle;
    size_t left = size ? (file->contents.size - file->at) / size : 0;
    size_t taken = count < left ? count : left;
    memcpy(out, file->contents.data + file->at, taken * size);
    file->at += taken * size;
    return taken;
}

static size_t file_tell(struct aiFile *handle) { return ((open_file *)handle)->at; }
static size_t file_size(struct aiFile *handle) { return ((open_file *)handle)->contents.size; }

static enum aiReturn file_seek(struct aiFile *handle, size_t offset, enum aiOrigin origin) {
    open_file *file = (open_file *)handle;
    size_t at = offset + (origin == aiOrigin_SET   ? 0
                          : origin == aiOrigin_CUR ? file->at
                                                   : file->contents.size);
    if (at > file->contents.size) return aiReturn_FAILURE;
    file->at = at;
    return aiReturn_SUCCESS;
}

static void answer_line(const library *lib, char kind, const char *text) {
    fputc(kind, lib->answer);
    for (; *text; text++) fputc(*text == '\n' ? ' ' : *text, lib->answer);
    fputc('\n', lib->answer);
}

static bool read_companion(const library *lib, const char *name, bytes *out) {
    char path[PATH_SIZE];
    failure f;
    size_t folder = (size_t)(file_name_of(lib->model) - lib->model);
    if (!find_beside(lib->model, name + (strncmp(name, lib->model, folder) ? 0 : folder), path) ||
        !read_file(path, out, &f))
        return false;
    answer_line(lib, LINE_SOURCE, path);
    return tidy_text(extension_of(name), out);
}

static struct aiFile *file_open(struct aiFileIO *io, const char *name, const char *mode) {
    const library *lib = (const library *)(void *)io->UserData;
    open_file *file = mode[0] == 'r' ? calloc(1, sizeof *file) : NULL;
    if (!file) return NULL;
    file->handle = (struct aiFile){.ReadProc = file_read,
                                   .TellProc = file_tell,
                                   .FileSizeProc = file_size,
                                   .SeekProc = file_seek};
    file->contents = lib->contents;
    file->owned = strcmp(name, lib->model) != 0;
    if (!file->owned || read_companion(lib, name, &file->contents)) return &file->handle;
    free(file);
    return NULL;
}

static void file_close(struct aiFileIO *io, struct aiFile *handle) {
    (void)io;
    open_file *file = (open_file *)handle;
    if (file->owned) free(file->contents.data);
    free(file);
}

static void warn_of_missing_libraries(const library *lib) {
    for (const char *at = lib->contents.data; (at = strstr(at, "mtllib ")); at++) {
        char name[256], path[PATH_SIZE], text[512];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(at + 7, "\n"), at + 7);
        if ((at > lib->contents.data && at[-1] != '\n') || find_beside(lib->model, name, path))
            continue;
        snprintf(text, sizeof text, "the material library %s was not found", name);
        answer_line(lib, LINE_WARNING, text);
    }
}

static const struct aiScene *import(library *lib, failure *f) {
    const char *extension = extension_of(lib->model);
    if (!tidy_text(extension, &lib->contents)) {
        fail(f, "its UTF-16 text is cut off or damaged");
        return NULL;
    }
    if (!check_complete(extension, lib->contents, f)) return NULL;
    if (is_one_of(extension, "obj")) warn_of_missing_libraries(lib);
    if (is_one_of(extension, "obj") && strncmp(lib->contents.data, "v ", 2) != 0 &&
        !strstr(lib->contents.data, "\nv ")) {
        fail(f, "it holds no triangles, lines or points: it has no 'v' line");
        return NULL;
    }
    struct aiFileIO io = {file_open, file_close, (char *)lib};
    const struct aiScene *model = aiImportFileEx(
        lib->model, aiProcess_Triangulate | aiProcess_GenUVCoords | aiProcess_TransformUVCoords,
        &io);
    if (model && model->mRootNode) return model;
    const char *cause = aiGetErrorString();
    char dotted[16];
    snprintf(dotted, sizeof dotted, ".%s", extension);
    /* With an unknown extension Assimp guesses, and its complaint is then about the guess. */
    if (strstr(cause, "No suitable reader") || (*extension && !aiIsExtensionSupported(dotted)))
        fail(f, "it is not in a model format that can be read");
    else if (strstr(cause, "bad_alloc"))
        fail(f, "Assimp reached its memory limit; the file is probably damaged");
    else
        fail(f, "Assimp cannot read it: %s", *cause ? cause : "it holds no model");
    return NULL;
}

int run_import_helper(const char *path, const char *limit_s) {
    library lib = {.model = path};
    failure f;
    bool read = read_file(path, &lib.contents, &f);
    lib.answer = confine_child(((size_t)1536 << 20) + 64 * lib.contents.size);
    if (!lib.answer) return EXIT_FAILURE;
    limit_processor_time(strtod(limit_s, NULL));
    const struct aiScene *model = read ? import(&lib, &f) : NULL;
    limit_processor_time(0);
    if (model && stands_on_z(model, extension_of(path))) answer_line(&lib, LINE_Z_UP, "");
    if (model)
        write_as_glb(model, extension_of(path), lib.answer);
    else
        answer_line(&lib, LINE_ERROR, f.text);
    _Exit(fflush(lib.answer) == 0 ? EXIT_SUCCESS : EXIT_FAILURE); /* quicker than freeing it all */
}
