/* How a geom's texture is laid on it. */
#ifndef MUJOCO_RENDERER_MAPPING_H
#define MUJOCO_RENDERER_MAPPING_H

#include "view.h"

/* Fills in the geom's texture from its material, unless it has one of its own. */
void take_material_texture(const simulation_view *v, geom *g);

void apply_texture(simulation_view *v, placing how, piece *p);

#endif
