/* OpenGL's cube maps, with trilinear filtering within each face. */
#ifndef MUJOCO_RENDERER_CUBE_MAP_H
#define MUJOCO_RENDERER_CUBE_MAP_H

#include "fixed_function.h"

/* Sets the fragments' colours from the surface's cube. */
void apply_cube(const surface *s, const adj_fragments *f);

#endif
