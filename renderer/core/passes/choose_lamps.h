/* Which lamps get shadow maps, and how large those are. */
#ifndef PASSES_CHOOSE_LAMPS_H
#define PASSES_CHOOSE_LAMPS_H

#include "core/pipeline/pass_type.h"

/* Fills in each map's light, faces and size. `out` has room for MAX_LAMP_MAPS. Returns how many
 * lamps reach the view and go without. */
uint32_t adj_choose_lamps(const pass *camera, const shadow_aim *aim, lamp_maps *out);

#endif
