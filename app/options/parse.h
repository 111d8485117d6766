/* The command line as a whole: its command, its models, and options that must agree. */
#ifndef OPTIONS_PARSE_H
#define OPTIONS_PARSE_H

#include "settings.h"

extern const settings default_settings;

/* `argument` has its dashes, and may have a value. NULL if the command has no such option. It lasts
 * as long as the walk. `advice` ends the message when no option is like it. */
const option *find_option(option_walk *walk, const char *argument, command c, const char *advice,
                          adj_error *f);

/* Of the options that describe a picture, those that must agree. The message starts with the name
 * of the one to blame. */
bool check_picture(const common_options *s, adj_error *f);

command command_in(int argc, char **argv);

/* The settings start as the defaults. The models point into `argv`, which is reordered. */
bool parse_command_line(int argc, char **argv, settings *s, adj_error *f);

#endif
