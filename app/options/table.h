/* The one table of options, from which they are parsed and their help is printed. */
#ifndef OPTIONS_TABLE_H
#define OPTIONS_TABLE_H

#include "keywords/option.h"
#include "settings/settings.h"

enum { IN_WINDOW = 1, IN_RENDER = 2, IN_BENCH = 4, IN_INFO = 8 };

/* Go through it with next_option(). */
extern const option options[];

#endif
