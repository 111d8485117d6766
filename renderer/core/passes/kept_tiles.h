/* Which tiles of a light's map are just as they were last drawn, while some casters move. */
#ifndef PASSES_KEPT_TILES_H
#define PASSES_KEPT_TILES_H

#include "core/pipeline/pass_type.h"

/* Gives the view those with no changed caster within `margin` texels, if any are known to be the
 * same. False if there is no memory. */
bool adj_find_kept_tiles(const pass_context *c, pass *view, float margin);

#endif
