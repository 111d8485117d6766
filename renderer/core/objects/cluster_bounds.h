/* Computes a cluster's box and normal cone from its positions. */
#ifndef ADJ_OBJECTS_CLUSTER_BOUNDS_H
#define ADJ_OBJECTS_CLUSTER_BOUNDS_H

#include "mesh.h"

void adj_bound_cluster(adj_mesh *mesh, uint32_t index);

/* The box around the boxes of some clusters. */
void adj_bound_packs(const pack *packs, uint32_t cluster_count, float low[3], float high[3]);

#endif
