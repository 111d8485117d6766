#include "companions.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Lower case, for ASCII, Latin-1, Greek and Cyrillic. */
static uint32_t fold_case(uint32_t c) {
    if (c >= 0x400 && c < 0x410) return c + 0x50;
    bool upper = (c >= 'A' && c <= 'Z') || (c >= 0xc0 && c <= 0xde) || (c >= 0x391 && c <= 0x3a9) ||
                 (c >= 0x410 && c < 0x430);
    return upper ? c + 0x20 : c;
}

static bool same_but_for_case(const char *a, const char *b) {
    while (*a && *b) {
        bool same_byte = *a == *b;
        uint32_t x = next_character(&a), y = next_character(&b);
        if (fold_case(x) != fold_case(y) || (x == NOT_UTF8 && !same_byte)) return false;
    }
    return *a == *b;
}

/* Appends `name` to a path that is empty or ends in a slash, spelled as the folder has it. */
static bool step_into(char path[PATH_SIZE], const char *name) {
    size_t length = strlen(path), room = PATH_SIZE - length - 1;
    if ((size_t)snprintf(path + length, room, "%s", name) >= room) return false;
    if (access(path, F_OK) == 0) return true;
    path[length] = 0;
    DIR *folder = opendir(length ? path : ".");
    if (!folder) return false;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        bool first_in_order = !path[length] || strcmp(entry->d_name, path + length) < 0;
        if (first_in_order && same_but_for_case(entry->d_name, name))
            snprintf(path + length, room, "%s", entry->d_name);
    }
    closedir(folder);
    return path[length] != 0;
}

static bool follow(const char *model, const char *folder, const char *name, char found[PATH_SIZE]) {
    char steps[PATH_SIZE], *rest = NULL;
    if ((size_t)snprintf(steps, sizeof steps, "%s/%s", folder, name) >= sizeof steps) return false;
    snprintf(found, PATH_SIZE, "%.*s", (int)(file_name_of(model) - model), model);
    for (const char *step = strtok_r(steps, "/\\", &rest); step;) {
        if (!step_into(found, step)) return false;
        step = strtok_r(NULL, "/\\", &rest);
        if (step) memcpy(found + strlen(found), "/", 2);
    }
    struct stat status;
    return stat(found, &status) == 0 && S_ISREG(status.st_mode);
}

/* Tries the whole name, then ever shorter ends of it, then the usual folders for textures. */
static bool search(const char *model, const char *name, char found[PATH_SIZE]) {
    static const char *const folders[] = {"textures", "texture", "tex",
                                          "images",   "maps",    "../textures"};
    for (;; name += strcspn(name, "/\\") + 1) {
        if (follow(model, "", name, found)) return true;
        if (!strpbrk(name, "/\\")) break;
    }
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (follow(model, folders[i], name, found)) return true;
    return false;
}

bool find_beside(const char *model, const char *name, char found[PATH_SIZE]) {
    static const char *const code_pages[] = {"CP1252", "CP1251", "CP1250", "CP932",    "GBK",
                                             "CP949",  "BIG5",   "CP850",  "MACINTOSH"};
    size_t length = strlen(name);
    if (length >= PATH_SIZE) return false;
    bool done = search(model, name, found), legacy = !is_utf8((bytes){(char *)name, length});
    for (size_t i = 0; !done && legacy && i < COUNT_OF(code_pages); i++) {
        bytes converted = convert_to_utf8(name, length, code_pages[i]);
        done = converted.data && search(model, converted.data, found);
        free(converted.data);
    }
    return done || (name[0] == '/' && follow("/", "", name, found));
}
