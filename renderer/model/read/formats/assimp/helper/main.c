/* The helper: gives Assimp its files, runs it, and answers. See read/helper/protocol.h. */
#include "convert.h"
#include "model/base/failure.h"
#include "model/read/shared/helper/parent.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <stdlib.h>
#include <string.h>

typedef struct library {
    const char *model;
    bytes contents; /* of the model, tidied */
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

/* Assimp's text readers take only UTF-8 with no byte-order mark. */
static bool tidy_text(const char *extension, bytes *file) {
    return !is_one_of(extension,
                      "xml x3d irr irrmesh ac ase nff smd md5mesh md5anim bvh ogex ifc") ||
           unwrap_unicode(file);
}

static bool ask_for(const char *name, bytes *out) {
    tell_parent_text(RECORD_REQUEST, name);
    return receive_file(out) && tidy_text(extension_of(name), out);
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
    if (!file->owned || ask_for(name, &file->contents)) return &file->handle;
    free(file);
    return NULL;
}

static void file_close(struct aiFileIO *io, struct aiFile *handle) {
    (void)io;
    open_file *file = (open_file *)handle;
    if (file->owned) free(file->contents.data);
    free(file);
}

static const struct aiScene *import(library *lib, adj_error *f) {
    const char *extension = extension_of(lib->model);
    if (!tidy_text(extension, &lib->contents)) {
        fail(f, "its UTF-16 text is cut off or damaged");
        return NULL;
    }
    struct aiFileIO io = {file_open, file_close, (char *)lib};
    const struct aiScene *model = aiImportFileEx(
        lib->model, aiProcess_Triangulate | aiProcess_GenUVCoords | aiProcess_TransformUVCoords,
        &io);
    if (model && !model->mNumMeshes && model->mNumAnimations) {
        fail(f, "it holds only animation, with no mesh for it to move");
        return NULL;
    }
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

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs(ASSIMP_HELPER " is run by libadjugate-model, and is of no use alone\n", stderr);
        return EXIT_FAILURE;
    }
    library lib = {.model = argv[1]};
    adj_error f;
    if (!receive_file(&lib.contents)) return EXIT_FAILURE;
    confine(((size_t)1536 << 20) + 64 * lib.contents.size);
    limit_processor_time(strtod(argv[2], NULL));
    const struct aiScene *model = import(&lib, &f);
    limit_processor_time(0);
    if (model && stands_on_z(model, extension_of(lib.model))) tell_parent_text(RECORD_Z_UP, "");
    if (model)
        tell_parent(RECORD_GLB, convert_to_glb(model, extension_of(lib.model)));
    else
        tell_parent_text(RECORD_ERROR, f.text);
    _Exit(EXIT_SUCCESS); /* quicker than freeing it all */
}
