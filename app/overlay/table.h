/* The one table of overlays. --overlay, the keys, the controls and the legends are made from it. */
#ifndef OVERLAY_TABLE_H
#define OVERLAY_TABLE_H

#include "overlay.h"
#include "settings/choices.h"

extern const overlay overlays[OVERLAY_COUNT];

/* Their names, then "none", then NULL. */
const char *overlay_choice(int index);

/* A bit for each overlay of those kinds. */
uint32_t overlays_of(unsigned kinds);
bool shows_one_triangle(uint32_t shown);
overlay_stack stack_overlays(uint32_t shown);

/* Whether the options show the pipeline at work, which a refinement would hide. */
bool needs_plain_frame(const debug_options *s);

#endif
