/* How one pass of a refinement differs from the real-time frame. */
#ifndef ADJ_FRAME_REFINEMENT_H
#define ADJ_FRAME_REFINEMENT_H

#include "passes.h"

/* Makes room for the sums, or checks that they are those which the frame carries on. */
adj_status adj_begin_refinement(adj_renderer *r, const pass *picture);

/* The picture's pass number `index`, shifted within its pixels. */
pass adj_refined_view(const adj_renderer *r, const pass *picture, uint32_t index);

/* Where the shadow comes from, and what casts it. In a refinement it wanders over a soft light. */
void adj_aim_shadow(lighting_job *job);

#endif
