/* A set's making, with its textures and meshes, and its end. */
#ifndef SCENES_BUILD_H
#define SCENES_BUILD_H

#include "set.h"

/* NULL without memory. With no threads it is only measured, and cannot be drawn. */
set *build_set(void (*build)(set *s), uint32_t threads);

/* Another thread may be drawing it meanwhile. */
adj_status build_levels_of_set(set *s, const adj_work_desc *work, adj_error *error);
void destroy_set(set *s);

#endif
