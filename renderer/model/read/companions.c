#include "companions.h"

#include "containers.h"

#include <stdlib.h>
#include <string.h>

typedef struct spelling {
    const char *wanted;
    char *best;
    size_t room;
} spelling;

static void keep_first_match(void *context, const char *name) {
    const spelling *s = context;
    if ((!*s->best || strcmp(name, s->best) < 0) && same_but_for_case(name, s->wanted))
        snprintf(s->best, s->room, "%s", name);
}

/* Appends `name` to a path that is empty or ends in a slash, spelled as the folder has it. */
static bool step_into(char path[PATH_SIZE], const char *name) {
    size_t length = strlen(path), room = PATH_SIZE - length - 1;
    if ((size_t)snprintf(path + length, room, "%s", name) >= room) return false;
    if (describe_file(path).kind != NO_FILE) return true;
    path[length] = 0;
    list_folder(length ? path : ".", keep_first_match, &(spelling){name, path + length, room});
    return path[length] != 0;
}

static bool follow(const char *model, const char *name, char found[PATH_SIZE]) {
    char steps[PATH_SIZE], *rest = NULL;
    if ((size_t)snprintf(steps, sizeof steps, "%s", name) >= sizeof steps) return false;
    snprintf(found, PATH_SIZE, "%.*s", (int)(file_name_of(model) - model), model);
    for (const char *step = strtok_r(steps, "/", &rest); step;) {
        if (!step_into(found, step)) return false;
        step = strtok_r(NULL, "/", &rest);
        if (step) memcpy(found + strlen(found), "/", 2);
    }
    return describe_file(found).kind == REGULAR_FILE;
}

bool open_file_beside(loader *l, const char *name, bytes *out, adj_error *f) {
    char path[PATH_SIZE];
    if (!follow(name[0] == '/' ? "/" : l->request.path, name, path)) return false;
    note_source_file(l, path);
    if (!read_file(path, out, f)) return false;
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

/* Tries the whole name, then ever shorter ends of it, then the usual folders for textures. */
static bool search(loader *l, char *name, bytes *out, adj_error *f) {
    static const char *const folders[] = {"textures", "texture", "tex",
                                          "images",   "maps",    "../textures"};
    for (char *c = name; (c = strchr(c, '\\'));) *c = '/';
    for (;; name = strchr(name, '/') + 1) {
        if (*name && *name != '/' && l->open_companion(l, name, out, f)) return true;
        if (!strchr(name, '/')) break;
    }
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        char path[PATH_SIZE];
        if ((size_t)snprintf(path, sizeof path, "%s/%s", folders[i], name) < sizeof path &&
            l->open_companion(l, path, out, f))
            return true;
    }
    return false;
}

static bool search_spellings(loader *l, const char *name, bytes *out, adj_error *f) {
    static const char *const code_pages[] = {"CP1252", "CP1251", "CP1250", "CP932",    "GBK",
                                             "CP949",  "BIG5",   "CP850",  "MACINTOSH"};
    char spelled[PATH_SIZE];
    size_t length = (size_t)snprintf(spelled, sizeof spelled, "%s", name);
    if (length >= sizeof spelled) return false;
    if (search(l, spelled, out, f)) return true;
    if (name[0] == '/' && l->open_companion(l, spelled, out, f)) return true;
    for (size_t i = 0; !is_utf8((bytes){(char *)name, length}) && i < COUNT_OF(code_pages); i++) {
        bytes converted = convert_to_utf8(name, length, code_pages[i]);
        snprintf(spelled, sizeof spelled, "%s", converted.data ? converted.data : "");
        free(converted.data);
        if (*spelled && search(l, spelled, out, f)) return true;
    }
    return false;
}

bool read_companion(loader *l, const char *name, bytes *out, adj_error *f) {
    adj_error cause = {0};
    if (l->open_companion && search_spellings(l, name, out, &cause)) return true;
    if (l->missing_files < MAX_MISSING_FILES) l->missing_files++;
    if (cause.status) return fail(f, "%.200s cannot be read: %.200s", name, cause.text);
    bool remote = strstr(name, "://") && strncasecmp(name, "file:", 5) != 0;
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
