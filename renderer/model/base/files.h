/* Reading files, and telling them apart. Only regular files are ever opened. */
#ifndef MODEL_BASE_FILES_H
#define MODEL_BASE_FILES_H

#include "failure.h"
#include "text.h"

enum { PATH_SIZE = 4096 };

#define MAX_FILE_BYTES ((size_t)4 << 30)

/* The same for every name of one file. */
typedef struct file_identity {
    uint64_t device, inode;
} file_identity;

/* The failure gives the cause alone, without the path. */
bool read_file(const char *path, bytes *out, adj_error *f);

bool identify_file(const char *path, file_identity *out);
static inline bool same_identity(file_identity a, file_identity b) {
    return a.device == b.device && a.inode == b.inode;
}

#endif
