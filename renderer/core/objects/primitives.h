/* The kinds of primitive, and how a mesh stores and bounds each. pipeline/primitives.h has how
 * each is binned and drawn. The rest of the renderer asks only about these traits.
 *
 * A point or line is two triangles whose corners are pushed apart on the screen. */
#ifndef OBJECTS_PRIMITIVES_H
#define OBJECTS_PRIMITIVES_H

#include "adjugate.h"

/* For a kind whose vertices have more than the usual attributes. That goes in channels of its own.
 */
typedef struct primitive_storage {
    adj_status (*check)(const adj_mesh_desc *desc);
    uint32_t (*count_channels)(const adj_mesh_desc *desc);
    /* The cluster has its sources already. */
    void (*store)(adj_mesh *mesh, uint32_t cluster, const adj_mesh_desc *desc);
    /* How far a cluster's primitives reach beyond their vertices, along an axis. */
    float (*reach)(const adj_mesh *mesh, uint32_t cluster, int axis);
} primitive_storage;

typedef struct primitive_kind {
    adj_topology topology;
    uint32_t corners;
    uint32_t triangles; /* that each is drawn as */
    bool has_area;      /* otherwise it is widened on the screen, and has no front or back */
    bool is_vertex;     /* primitive i of a cluster is its vertex i, so all clusters share their
                           triangles */
    bool can_be_simplified;
    const primitive_storage *storage; /* or NULL */
} primitive_kind;

extern const primitive_kind adj_primitive_kinds[];
extern const adj_topology adj_last_topology;

static inline primitive_kind kind_of(const adj_mesh_desc *desc) {
    return adj_primitive_kinds[desc->topology];
}

#endif
