/* Text formats as Assimp needs them. */
#ifndef MODEL_READ_ASSIMP_HELPER_TIDY_H
#define MODEL_READ_ASSIMP_HELPER_TIDY_H

#include "model/base/failure.h"

/* Makes a text file of a line-based format plain: UTF-8 if it was Unicode, LF, no stray spaces,
 * decimal points, and keywords in the case that Assimp expects. Other text formats only become
 * UTF-8. */
bool tidy_text(const char *extension, bytes *file);

/* Finds the cuts in PLY and OFF files that Assimp would hang on, or pass over in silence. */
bool check_complete(const char *extension, bytes tidied, adj_error *f);

#endif
