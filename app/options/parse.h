/* The command line as a whole: its command, its models, and options that must agree. */
#ifndef OPTIONS_PARSE_H
#define OPTIONS_PARSE_H

#include "settings.h"

extern const settings default_settings;

/* The models point into `argv`, which is reordered. */
bool parse_command_line(int argc, char **argv, settings *s, adj_error *f);

#endif
