/* The inspector: a loupe on one pixel, and the test of its sample against one triangle. */
#ifndef OVERLAY_INSPECTOR_H
#define OVERLAY_INSPECTOR_H

#include "study.h"

/* The loupe shows `near`: the pixels of the study's close-up, before anything was drawn on them. */
void draw_inspector(const canvas *c, const study *s, cutting near);

#endif
