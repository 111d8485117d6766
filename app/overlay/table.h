/* The one table of overlays. */
#ifndef OVERLAY_TABLE_H
#define OVERLAY_TABLE_H

#include "study.h"

typedef struct overlay {
    const char *title;
    void (*recolour)(const study *s, const adj_fragment_report *fragment, float colour[3]);
    void (*paint)(const study *s, const canvas *c);
    void (*explain)(const study *s, panel *legend);
} overlay;

extern const overlay overlays[OVERLAY_COUNT];

/* Has the study's frame recolour its fragments, if any of its overlays does that. */
void hook_recolouring(study *s);

#endif
