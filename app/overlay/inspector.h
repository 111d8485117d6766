/* The inspector: a loupe on one pixel, and the test of its sample against one triangle. */
#ifndef OVERLAY_INSPECTOR_H
#define OVERLAY_INSPECTOR_H

#include "debug_report.h"

/* The loupe shows `near`: the pixels of the report's close-up, before anything was drawn on them.
 */
void draw_inspector(const canvas *c, const debug_report *s, cutting near);

#endif
