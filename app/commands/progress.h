/* A bar on standard error, once work has gone on for a while, and only on a terminal. */
#ifndef COMMANDS_PROGRESS_H
#define COMMANDS_PROGRESS_H

#include <stdint.h>

typedef struct progress_bar {
    double start_s, shown_s;
    uint64_t done, total;
} progress_bar;

void advance_bar(progress_bar *bar, uint64_t steps);
void clear_bar(progress_bar *bar);

#endif
