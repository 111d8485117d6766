/* A cluster while the levels are being built. */
#ifndef LEVELS_PIECE_H
#define LEVELS_PIECE_H

#include "model/base/array.h"
#include "model/base/maths.h"

#include <adjugate.h>
#include <string.h>

/* Meshes that are simplified as one surface, because they are always drawn together and may meet.
 */
typedef struct family {
    const adj_mesh *const *members;
    uint32_t count;
    bool is_alone; /* nothing else meets it, so its open borders may be simplified too */
} family;

/* As in adj_cluster_group. */
typedef struct error_sphere {
    float centre[3], radius, error;
} error_sphere;

typedef struct piece {
    uint32_t member, number; /* its mesh in the family, and its number as in adj_cluster_group */
    uint32_t vertex_count, triangle_count;
    struct packed_cluster *packed; /* NULL if it is one of the mesh's own; otherwise free it */
    vec3 middle;
    error_sphere bounds; /* of the group that made it; or its own, with no error */
} piece;

/* For one of a mesh's own clusters. */
piece exact_piece(const family *f, uint32_t member, uint32_t number, adj_cluster *scratch);

/* Adds a piece that has a copy of the cluster, but no number or bounds yet. */
void add_coarse_piece(array *pieces, uint32_t member, const adj_cluster *cluster);

void read_piece(const family *f, const piece *p, adj_cluster *out);
void unpack_cluster(const struct packed_cluster *packed, adj_cluster *out);

/* Its triangles, or else its points. */
static inline uint32_t size_of_piece(const piece *p) {
    return p->triangle_count ? p->triangle_count : p->vertex_count;
}

/* It exceeds the bounds of all the pieces by the margin that the renderer needs. */
error_sphere enclose_pieces(const piece *pieces, size_t count);

static inline bool is_finite_point(const float p[3]) { return p[0] * 0 + p[1] * 0 + p[2] * 0 == 0; }

/* The two zeros give the same hash. */
static inline uint32_t hash_position(const float p[3]) {
    uint32_t bits[3];
    memcpy(bits, (float[]){p[0] + 0.0f, p[1] + 0.0f, p[2] + 0.0f}, sizeof bits);
    uint64_t hash = (bits[0] | (uint64_t)bits[1] << 32) * UINT64_C(0x9e3779b97f4a7c15);
    return (uint32_t)((hash ^ hash >> 32 ^ bits[2]) * UINT64_C(0xd6e8feb86659fd93) >> 32);
}

#endif
