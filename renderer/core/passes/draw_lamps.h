/* Drawing the lamps' maps. Each lamp's are kept until it moves, or something that it sees does. */
#ifndef PASSES_DRAW_LAMPS_H
#define PASSES_DRAW_LAMPS_H

#include "core/pipeline/renderer.h"

/* Gives a row's output room for its list of maps. False if there is no memory. */
bool adj_begin_lamp_maps(const pass_context *c);

/* Draws the maps of a row's output, whose lights and sizes are known. */
adj_status adj_draw_lamp_maps(const pass_context *c, size_t floats_per_texel,
                              lamp_slot slots[ADJ_MAX_SHADOWED_LAMPS]);

#endif
