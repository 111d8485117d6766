/* Tangents for a mesh that has none, as the bakers of normal maps assume them. */
#ifndef MODEL_READ_TANGENTS_H
#define MODEL_READ_TANGENTS_H

#include "loader.h"

/* It does nothing without triangles, normals and those texture coordinates. */
void make_tangents(loader *l, adj_mesh_desc *g, uint32_t uv_set);

#endif
