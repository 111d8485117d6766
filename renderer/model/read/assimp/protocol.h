/* Assimp hangs or aborts on some damaged files, so it runs in a child process.
 *
 * The child turns what Assimp read into GLB, and the parent reads that like any other file, with
 * every check. Its answer is lines of text, each starting with one of these letters, and then the
 * GLB. */
#ifndef MODEL_READ_ASSIMP_PROTOCOL_H
#define MODEL_READ_ASSIMP_PROTOCOL_H

#include "model/base/files.h"

enum { LINE_ERROR = 'E', LINE_WARNING = 'W', LINE_SOURCE = 'S', LINE_Z_UP = 'Z' };

/* The first argument of the child; the model's path and the limit in seconds follow. */
#define HELPER_FLAG "--internal-import"

int run_import_helper(const char *path, const char *limit_s);

/* Makes a text file of a line-based format plain: UTF-8 if it was Unicode, LF, no stray spaces,
 * decimal points, and keywords in the case that Assimp expects. Other text formats only become
 * UTF-8. */
bool tidy_text(const char *extension, bytes *file);

/* Finds the cuts in PLY and OFF files that Assimp would hang on, or pass over in silence. */
bool check_complete(const char *extension, bytes tidied, failure *f);

#endif
