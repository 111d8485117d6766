/* The step-through: the decisions about one triangle, level by level. */
#ifndef OVERLAY_STEPS_H
#define OVERLAY_STEPS_H

#include "debug_report.h"

/* The picked triangle's squares, magnified, down to the report's step. It replaces the picture, and
 * unless that is zoomed already it chooses the report's lens. */
void draw_steps(const canvas *c, debug_report *s);

#endif
