/* Which files `render` is to write, checked before any work is done. */
#ifndef RENDER_PLAN_H
#define RENDER_PLAN_H

#include "animation.h"
#include "settings/choices.h"

enum { LAYERS = ADJ_LAYER_NORMALS + 1 };

typedef struct output_plan {
    const char *patterns[LAYERS]; /* NULL for what is not wanted */
    adj_file_format formats[LAYERS];
    bool video, to_standard_output, into_folder, sheet; /* a video goes to standard output too */
    const animation_encoder *animation;                 /* NULL unless the colour is one */
} output_plan;

/* Makes the folder, if one is named. */
bool plan_outputs(const common_options *s, const output_options *out, output_plan *p, failure *f);

#endif
