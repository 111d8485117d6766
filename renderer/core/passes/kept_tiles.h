/* Which tiles of a light's map are just as they were last drawn, while some casters move. */
#ifndef PASSES_KEPT_TILES_H
#define PASSES_KEPT_TILES_H

#include "core/pipeline/pass_type.h"

/* For pass.kept_tiles: those with no changed caster within `margin` texels. NULL if none is known
 * to be the same. */
const bool *adj_find_kept_tiles(const pass_context *c, const pass *view, float margin);

#endif
