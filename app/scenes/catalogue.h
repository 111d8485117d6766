/* The one table of built-in scenes. */
#ifndef SCENES_CATALOGUE_H
#define SCENES_CATALOGUE_H

#include "builtin.h"

/* NULL-terminated. The first is the default. */
extern const builtin *const builtins[];

/* With no name, the default. NULL, with the error filled in, if there is no such scene. */
const builtin *find_builtin(const char *name, failure *f);

void print_scenes(void);

#endif
