/* The step-through: the decisions about one triangle, level by level. */
#ifndef OVERLAY_STEPS_H
#define OVERLAY_STEPS_H

#include "study.h"

/* The picked triangle's squares, magnified, down to `last`. It replaces the picture. */
void draw_steps(const canvas *c, const study *s, adj_level last);

#endif
