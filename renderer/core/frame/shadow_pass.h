/* The shadow pass. Draws: depth, from the first light. Read as: how much of that light arrives. */
#ifndef ADJ_FRAME_SHADOW_PASS_H
#define ADJ_FRAME_SHADOW_PASS_H

#include "renderer.h"

/* Leaves `map` empty if the frame has no shadows. */
adj_status adj_draw_shadow(adj_renderer *r, const pass *camera, shadow_map *map,
                           double *elapsed_ms);

#endif
