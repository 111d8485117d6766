/* Draws a frame with the user's own rasterizer or shader. Each frame is drawn in a copy of the
 * process, so a crash or an endless loop harms nothing. */
#ifndef OWN_CODE_OWN_CODE_H
#define OWN_CODE_OWN_CODE_H

#include "overlay/debug_report.h"
#include "source.h"

typedef struct own_code {
    source sources[SOURCE_KINDS];
} own_code;

/* The first thing that is wrong with either file, or NULL. */
const failure *problem_of(const own_code *code);

typedef struct own_frame {
    const adj_frame *frame; /* that the renderer has just drawn as usual, with the report's hooks */
    adj_renderer_desc machine;
    double time_s;
    bool uses[SOURCE_KINDS];
} own_frame;

/* Replaces the frame's pixels, and what the report says of them. Code that goes wrong is left with
 * a problem, and the pixels then stay as they are. False if the frame was cancelled. */
bool draw_with_own_code(own_code *code, own_frame wanted, debug_report *report);

#endif
