/* The inspector's second panel: what the rest of the pipeline made of the pixel. */
#ifndef OVERLAY_PIXEL_STORY_H
#define OVERLAY_PIXEL_STORY_H

#include "debug_report.h"

rect box_of_pixel_story(const canvas *c, const debug_report *s, anchor where);
void draw_pixel_story(const canvas *c, const debug_report *s, anchor where);

/* One word, as in the JSON of --inspect. */
const char *fate_name(adj_fate fate);

#endif
