/* Building the index of a frame's lights. */
#ifndef FRAME_INDEX_LIGHTS_H
#define FRAME_INDEX_LIGHTS_H

#include "core/base/buffer.h"
#include "core/state/pass.h"

/* The index lies in `memory`. False if there is not enough of that. */
bool adj_index_lights(const pass *camera, buffer *memory, light_index *out);

#endif
