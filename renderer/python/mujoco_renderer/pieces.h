/* From geoms to draws. */
#ifndef MUJOCO_RENDERER_PIECES_H
#define MUJOCO_RENDERER_PIECES_H

#include "view.h"

/* Adds a draw with a plain white material. NULL if its mesh is missing. */
piece *add_piece(simulation_view *v, const geom *g, const held_mesh *mesh, placing how);

/* Only the first such geom is a mirror. */
bool is_reflective(const simulation_view *v, const geom *g);

void add_geom(simulation_view *v, geom *g);

#endif
