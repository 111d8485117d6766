/* A patch is a set of triangles that shared vertices join. Every attribute is continuous across it.
 */
#ifndef OBJECTS_FIND_PATCHES_H
#define OBJECTS_FIND_PATCHES_H

#include "adjugate.h"

/* For each vertex of an indexed triangle mesh, the first vertex of its patch. The caller frees it.
 * NULL without memory. */
uint32_t *adj_find_patches(const adj_mesh_desc *d);

#endif
