/* The commands that open a window. Each returns an exit status. */
#ifndef WINDOW_WINDOW_H
#define WINDOW_WINDOW_H

#include "settings/settings.h"

int run_window(const settings *s);
int run_bench_in_window(const settings *s);

#endif
