/* The commands that need no window of their own. Each returns an exit status. */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "json.h"
#include "view/picture.h"

int run_render(settings *s);
int run_bench(settings *s);
int run_info(const settings *s);

/* The composed frame's depth and normals, to whichever path is not NULL. */
bool write_surfaces(picture *p, const char *depth_path, const char *normal_path, failure *f);

/* A bar on standard error, once work has gone on for a while, and only on a terminal. */
typedef struct progress_bar {
    double start_s, shown_s;
    uint64_t done, total;
} progress_bar;

void advance_bar(progress_bar *bar, uint64_t steps);
void clear_bar(progress_bar *bar);

#endif
