#include "files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool read_all(FILE *file, size_t size, bytes *out, adj_error *f) {
    char *data = malloc(size + 1);
    if (!data) return fail(f, "out of memory");
    size = fread(data, 1, size, file);
    data[size] = 0;
    if (!ferror(file)) {
        *out = (bytes){data, size};
        return true;
    }
    fail(f, "%s", strerror(errno));
    free(data);
    return false;
}

bool read_file(const char *path, bytes *out, adj_error *f) {
    file_facts facts = describe_file(path);
    *out = (bytes){0};
    if (facts.kind == NO_FILE) return fail(f, "%s", strerror(errno));
    if (facts.kind == FOLDER) return fail(f, "it is a folder, not a file");
    if (facts.kind != REGULAR_FILE) return fail(f, "it is a device or pipe, not a regular file");
    if (facts.size > MAX_FILE_BYTES) return fail(f, "it is over the limit of %d GB", MAX_FILE_GB);
    FILE *file = open_file(path, TO_READ);
    if (!file) return fail(f, "%s", strerror(errno));
    bool done = read_all(file, (size_t)facts.size, out, f);
    fclose(file);
    return done;
}

bool identify_file(const char *path, file_identity *out) {
    file_facts facts = describe_file(path);
    *out = facts.identity;
    return facts.kind != NO_FILE;
}
