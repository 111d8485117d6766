#ifndef TERMINAL_TERMINAL_H
#define TERMINAL_TERMINAL_H

#include "settings/settings.h"

/* Returns the exit status. */
int run_in_terminal(const settings *asked);

#endif
