/* Reading files, and finding the ones that a model names. Only regular files are ever opened. */
#ifndef FILES_H
#define FILES_H

#include "failure.h"
#include "text.h"

enum { PATH_SIZE = 4096 };

#define MAX_FILE_BYTES ((size_t)4 << 30)

/* The same for every name of one file. */
typedef struct file_identity {
    uint64_t device, inode;
} file_identity;

/* The failure gives the cause alone, without the path. */
bool read_file(const char *path, bytes *out, failure *f);

bool identify_file(const char *path, file_identity *out);
bool is_folder(const char *path);

/* Succeeds if the folder is already there. */
bool make_folder(const char *path, failure *f);

/* Finds what `model` calls `name`, allowing for backslashes, the wrong letter case, a legacy code
 * page and another machine's folders. */
bool find_beside(const char *model, const char *name, char found[PATH_SIZE]);

#endif
