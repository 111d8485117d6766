/* Reading files, and telling them apart. Only regular files are ever opened. */
#ifndef MODEL_BASE_FILES_H
#define MODEL_BASE_FILES_H

#include "failure.h"
#include "system.h"
#include "text.h"

#include <string.h>

/* A browser has 32-bit addresses. */
#define MAX_FILE_GB (sizeof(size_t) > 4 ? 4 : 1)
#define MAX_FILE_BYTES ((size_t)MAX_FILE_GB << 30)

/* The failure gives the cause alone, without the path. */
bool read_file(const char *path, bytes *out, adj_error *f);

bool identify_file(const char *path, file_identity *out);
static inline bool same_identity(file_identity a, file_identity b) {
    return a.device == b.device && a.inode == b.inode;
}

/* Little-endian, and 0 beyond the end. */
static inline uint64_t field_at(span file, size_t at, size_t size) {
    uint64_t value = 0;
    if (at <= file.size && size <= file.size - at) memcpy(&value, file.data + at, size);
    return value;
}

#endif
