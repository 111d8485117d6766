/* Copies a cluster between a mesh's channels and an adj_cluster. */
#ifndef OBJECTS_COPY_CLUSTER_H
#define OBJECTS_COPY_CLUSTER_H

#include "mesh.h"

/* The mesh has room for it. False if a count or a corner is out of range. */
bool adj_store_cluster(adj_mesh *mesh, uint32_t index, const adj_cluster *from);

#endif
