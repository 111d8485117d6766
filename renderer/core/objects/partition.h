/* Groups a mesh's primitives into clusters. */
#ifndef ADJ_OBJECTS_PARTITION_H
#define ADJ_OBJECTS_PARTITION_H

#include "core/base/pool.h"
#include "mesh.h"

typedef struct placed_primitive {
    float centre[3];
    uint32_t primitive;
} placed_primitive;

/* Cluster i is order[starts[i]] up to order[starts[i + 1]]. */
typedef struct partition {
    placed_primitive *order;
    uint32_t *starts;
    uint32_t cluster_count;
} partition;

/* Numbers the distinct vertices of a few primitives in the order they are met. */
enum { VERTEX_SET_SLOTS = 8192 };
typedef struct vertex_set {
    uint32_t count, mask;
    uint32_t vertices[VERTEX_SET_SLOTS];
    uint16_t numbers[VERTEX_SET_SLOTS];
} vertex_set;

void adj_vertex_set_clear(vertex_set *set, uint32_t most_corners);
uint32_t adj_vertex_set_number(vertex_set *set, uint32_t vertex);

static inline uint32_t primitive_count(const adj_mesh_desc *desc) {
    return (desc->indices ? desc->index_count : desc->vertex_count) / kind_of(desc).corners;
}

static inline uint32_t source_vertex(const adj_mesh_desc *desc, uint32_t primitive,
                                     uint32_t corner) {
    uint32_t index = primitive * kind_of(desc).corners + corner;
    return desc->indices ? desc->indices[index] : index;
}

/* False if memory runs out. The result does not depend on the pool's size. */
bool adj_partition(const adj_mesh_desc *desc, pool *workers, partition *out);
void adj_partition_free(partition *p);

#endif
