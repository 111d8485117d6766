/* Which files `render` is to write, checked before any work is done. */
#ifndef RENDER_PLAN_H
#define RENDER_PLAN_H

#include "options/settings.h"

enum { COLOUR, DEPTH, NORMALS, OUTPUT_KINDS };

typedef struct output_plan {
    const char *patterns[OUTPUT_KINDS]; /* NULL for what is not wanted */
    bool video, into_folder;
} output_plan;

/* Makes the folder, if one is named. */
bool plan_outputs(const settings *s, output_plan *p, failure *f);

#endif
