/* Finds the files that a model names: its buffers, textures and material libraries. */
#ifndef MODEL_READ_COMPANIONS_H
#define MODEL_READ_COMPANIONS_H

#include "loader.h"

/* Allows for backslashes, the wrong letter case, a legacy code page and another machine's folders.
 * The loader owns the result. The error starts with the name. */
bool read_companion(loader *l, const char *name, bytes *out, adj_error *f);

/* Two of the ways that a loader can have to open a companion. */
bool open_file_beside(loader *l, const char *name, bytes *out, adj_error *f);
bool ask_caller_for_file(loader *l, const char *name, bytes *out, adj_error *f);

/* The image in such a file, read only once. NULL, after a warning, if it is not there. */
image *find_texture(loader *l, const char *name);

#endif
