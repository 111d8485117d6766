/* Where the key light's shadow comes from, and what casts it. */
#ifndef FRAME_SHADOW_AIM_H
#define FRAME_SHADOW_AIM_H

#include "core/pipeline/pass_type.h"

/* In a refinement, each iteration takes another point of a soft light. */
shadow_aim adj_aim_shadow(const pass *camera);

#endif
