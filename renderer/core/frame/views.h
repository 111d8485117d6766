/* Each pass's size and matrices. */
#ifndef ADJ_FRAME_VIEWS_H
#define ADJ_FRAME_VIEWS_H

#include "core/state/pass.h"

pass adj_camera_pass(const adj_frame *frame);

/* Down the first light, into a map whose size is set. The map's own matrices are filled in. */
pass adj_shadow_pass(const pass *camera, shadow_map *map);

#endif
