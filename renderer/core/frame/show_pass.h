/* A pass's texture in place of the picture. */
#ifndef FRAME_SHOW_PASS_H
#define FRAME_SHOW_PASS_H

#include "core/pipeline/pass_type.h"

/* Its maps are laid side by side, as large as they fit, each texel a flat square. */
void adj_show_pass(const pass *camera, const pass_type *type, const void *output);

#endif
