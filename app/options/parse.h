/* The command line as a whole: its command, its models, and options that must agree. */
#ifndef OPTIONS_PARSE_H
#define OPTIONS_PARSE_H

#include "settings/settings.h"

extern const settings default_settings;

/* `argument` has its dashes, and may have a value. NULL if the command has no such option. It lasts
 * as long as the walk. `advice` ends the message when no option is like it. */
const option *find_option(option_walk *walk, const char *argument, command c, const char *advice,
                          failure *f);

/* Of the options that describe a picture, those that must agree. */
bool check_picture(const common_options *s, failure *f);

command command_in(int argc, char **argv);

/* The settings start as the defaults. The models point into `argv`, which is reordered. */
bool parse_command_line(int argc, char **argv, settings *s, failure *f);

#endif
