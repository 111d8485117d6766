/* The user's own defaults for the window, from adjugate/config in their settings folder. */
#ifndef OPTIONS_CONFIGURATION_H
#define OPTIONS_CONFIGURATION_H

#include "base/text_pool.h"
#include "settings/settings.h"

/* Each line is an option, as `name = value` or `--name value`. A wrong one draws a warning. */
void read_configuration(settings *s, text_pool *texts);

#endif
