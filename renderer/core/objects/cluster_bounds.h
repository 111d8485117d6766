/* Computes a cluster's box and normal cone from its positions. */
#ifndef ADJ_OBJECTS_CLUSTER_BOUNDS_H
#define ADJ_OBJECTS_CLUSTER_BOUNDS_H

#include "mesh.h"

void adj_bound_cluster(adj_mesh *mesh, uint32_t index);

#endif
