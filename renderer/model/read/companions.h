/* Finds the files that a model names: its buffers, textures and material libraries. */
#ifndef MODEL_READ_COMPANIONS_H
#define MODEL_READ_COMPANIONS_H

#include "model/base/files.h"

/* Finds what `model` calls `name`, allowing for backslashes, the wrong letter case, a legacy code
 * page and another machine's folders. */
bool find_beside(const char *model, const char *name, char found[PATH_SIZE]);

#endif
