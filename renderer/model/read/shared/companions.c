#include "companions.h"

#include "model/base/array.h"
#include "name_index.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* A refusal must not jump out of the system's loop, so the names are first only copied. */
static void copy_name(void *context, const char *name) {
    char *room = extend_array(context, strlen(name) + 1, 1);
    if (room) memcpy(room, name, strlen(name) + 1);
}

/* Each is listed once, however many names are looked for in it. */
static name_index *index_of_folder(loader *l, const char *path) {
    if (!l->folders) l->folders = allocate_temporary(l, 1, sizeof *l->folders);
    name_index *index = find_named(l->folders, path);
    if (index) return index;
    index = allocate_temporary(l, 1, sizeof *index);
    *named(l, l->folders, path) = index;
    array names = {0};
    list_folder(path, copy_name, &names);
    if (names.items) release_later(l, names.items, free);
    if (names.out_of_memory) require(l, ADJ_ERROR_MEMORY);
    if (!names.items) return index;
    for (size_t at = 0; at < names.count; at += strlen((char *)names.items + at) + 1)
        enter_name(l, index, (char *)names.items + at, (char *)names.items + at);
    return index;
}

/* Appends `name` to a path that is empty or ends in a slash, spelled as the folder has it. */
static bool step_into(loader *l, char path[PATH_SIZE], const char *name) {
    size_t length = strlen(path), room = PATH_SIZE - length - 1;
    if ((size_t)snprintf(path + length, room, "%s", name) >= room) return false;
    if (describe_file(path).kind != NO_FILE) return true;
    path[length] = 0;
    const char *spelled = look_up_name(index_of_folder(l, length ? path : "."), name);
    return spelled && (size_t)snprintf(path + length, room, "%s", spelled) < room;
}

static bool follow(loader *l, const char *model, const char *name, char found[PATH_SIZE]) {
    char steps[PATH_SIZE], *rest = NULL;
    if ((size_t)snprintf(steps, sizeof steps, "%s", name) >= sizeof steps) return false;
    snprintf(found, PATH_SIZE, "%.*s", (int)(file_name_of(model) - model), model);
    for (const char *step = strtok_r(steps, "/", &rest); step;) {
        if (!step_into(l, found, step)) return false;
        step = strtok_r(NULL, "/", &rest);
        if (step) memcpy(found + strlen(found), "/", 2);
    }
    return describe_file(found).kind == REGULAR_FILE;
}

bool open_file_beside(loader *l, const char *name, bytes *out, adj_error *f) {
    char path[PATH_SIZE];
    if (!follow(l, name[0] == '/' ? "/" : l->request.path, name, path)) return false;
    note_source_file(l, path);
    errno = 0;
    if (!read_file(path, out, f)) {
        refuse_if_out_of_memory(l);
        return false;
    }
    adopt_input(l, *out);
    return true;
}

bool ask_caller_for_file(loader *l, const char *name, bytes *out, adj_error *f) {
    const void *data = NULL;
    size_t size = 0;
    if (!l->request.read_companion(l->request.user, name, &data, &size)) return false;
    if (size > MAX_FILE_BYTES || !copy_bytes((span){data, size}, out))
        return fail(f, "out of memory");
    adopt_input(l, *out);
    return true;
}

static bool open_in(loader *l, const char *folder, const char *name, bytes *out, adj_error *f) {
    char path[PATH_SIZE];
    return *name && *name != '/' &&
           (size_t)snprintf(path, sizeof path, "%s%s", folder, name) < sizeof path &&
           l->open_companion(l, path, out, f);
}

/* Tries the whole name, then ever shorter ends of it, then the usual folders for textures. A
 * robot's model:// or package:// is the folder above that of its meshes. */
static bool search(loader *l, char *name, bytes *out, adj_error *f) {
    static const char *const folders[] = {"textures/",
                                          "texture/",
                                          "tex/",
                                          "images/",
                                          "maps/",
                                          "../textures/",
                                          "materials/textures/",
                                          "../materials/textures/"};
    bool is_in_package = !strncmp(name, "model://", 8) || !strncmp(name, "package://", 10);
    for (char *c = name; (c = strchr(c, '\\'));) *c = '/';
    for (;; name = strchr(name, '/') + 1) {
        if (open_in(l, "", name, out, f)) return true;
        if (is_in_package &&
            (open_in(l, "../", name, out, f) || open_in(l, "../../", name, out, f)))
            return true;
        if (!strchr(name, '/')) break;
    }
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (open_in(l, folders[i], name, out, f)) return true;
    return false;
}

static bool search_spellings(loader *l, const char *name, bytes *out, adj_error *f) {
    char spelled[PATH_SIZE];
    size_t length = (size_t)snprintf(spelled, sizeof spelled, "%s", name);
    if (length >= sizeof spelled) return false;
    if (search(l, spelled, out, f)) return true;
    if (name[0] == '/' && l->open_companion(l, spelled, out, f)) return true;
    if (!is_utf8((bytes){(char *)name, length})) {
        for (size_t i = 0; legacy_code_pages[i]; i++) {
            bytes converted = convert_to_utf8(name, length, legacy_code_pages[i]);
            snprintf(spelled, sizeof spelled, "%s", converted.data ? converted.data : "");
            free(converted.data);
            if (*spelled && search(l, spelled, out, f)) return true;
        }
    }
    return false;
}

bool read_companion(loader *l, const char *name, bytes *out, adj_error *f) {
    adj_error cause = {0};
    if (l->open_companion && search_spellings(l, name, out, &cause)) return true;
    if (l->request.on_missing) l->request.on_missing(l->request.user, name);
    if (l->missing_files < MAX_MISSING_FILES) l->missing_files++;
    if (cause.status) return fail(f, "%.200s cannot be read: %.200s", name, cause.text);
    bool remote = !strncasecmp(name, "http", 4) ? strstr(name, "://") != NULL
                                                : !strncasecmp(name, "ftp://", 6);
    return fail(f, "%.200s %s", name,
                remote ? "is on a network, and is never fetched"
                       : "was not found as a regular file");
}

image *find_texture(loader *l, const char *name) {
    if (!l->textures) l->textures = allocate_temporary(l, 1, sizeof *l->textures);
    void **known = named(l, l->textures, name);
    if (!*known) {
        bytes file = {0};
        adj_error f;
        bool found = read_companion(l, name, &file, &f);
        if (!found) warn(l, "a texture is left out: %.400s", f.text);
        image *picture = *known = add_image(l, name);
        if (found) picture->encoded = (span){file.data, file.size};
    }
    return ((image *)*known)->encoded.data ? *known : NULL;
}
