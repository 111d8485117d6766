/* A refinement is an accumulation buffer (Haeberli and Akeley, "The Accumulation Buffer", 1990).
 * Each of its iterations, which the public API calls passes, is a whole frame. */
#ifndef FRAME_REFINEMENT_H
#define FRAME_REFINEMENT_H

#include "core/pipeline/renderer.h"

/* Makes room for the sums, or checks that they are those which the frame carries on. */
adj_status adj_begin_refinement(refinement_state *state, const pass *camera);

/* The camera's view in one iteration, shifted within its pixels. */
pass adj_refined_view(const refinement_state *state, const pass *camera, uint32_t iteration);

#endif
