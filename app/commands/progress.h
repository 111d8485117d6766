/* A bar on standard error, once work has gone on for a while, and only on a terminal. */
#ifndef COMMANDS_PROGRESS_H
#define COMMANDS_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct progress_bar {
    double start_s, shown_s;
    uint64_t done, total;
} progress_bar;

void advance_bar(progress_bar *bar, uint64_t steps);

/* For adj_load_desc.on_progress, with a bar whose start_s is set as the user. 1 clears it. */
bool show_loading(void *bar, float share);

/* Likewise, for filling probes. */
bool show_filling(void *bar, float share);

void clear_bar(progress_bar *bar);

#endif
