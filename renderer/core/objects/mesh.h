/* A mesh as the pipeline reads it: clusters, or meshlets, of nearby triangles, each with its own
 * vertices. */
#ifndef ADJ_OBJECTS_MESH_H
#define ADJ_OBJECTS_MESH_H

#include "primitives.h"
#include "version.h"

enum {
    CLUSTER_VERTICES =
        ADJ_CLUSTER_VERTICES, /* an attribute of all of them fits in four AVX-512 registers */
    CLUSTER_TRIANGLES = ADJ_CLUSTER_TRIANGLES,
    MAX_CLUSTERS = 1 << 25, /* so that 32 bits name any triangle */
    PACK_CLUSTERS = 16      /* clusters are culled a pack at a time */
};

/* One component of one attribute, for every vertex of a cluster. */
typedef float channel[CLUSTER_VERTICES];

typedef struct pack {
    float centre[3][PACK_CLUSTERS], half_size[3][PACK_CLUSTERS];
    /* Every triangle's normal is within an angle of `axis` whose sine is `spread`. */
    float axis[3][PACK_CLUSTERS], spread[PACK_CLUSTERS];
    uint8_t vertex_count[PACK_CLUSTERS], triangle_count[PACK_CLUSTERS];
    uint8_t to_cache_line[32];
} pack;

#define NO_CONE 2.0f /* a spread that never culls */

/* Each attribute's first channel, or 0 if the mesh lacks it. Positions come first. */
typedef struct mesh_layout {
    uint32_t normal, tangent, uv[2], colour, joint, weight, morph;
    uint32_t srgb_colour;    /* one channel, of four bytes a vertex */
    uint32_t own, own_count; /* see primitive_storage */
    uint32_t patch; /* an integer, the same for all vertices that triangles join together */
    uint32_t posed; /* the channels that posing changes: positions, normals and tangents */
    uint32_t total;
} mesh_layout;

struct adj_mesh {
    object_version version;
    primitive_kind kind;
    bool homogeneous;
    bool antialiased; /* as in adj_splats */
    uint32_t vertex_count, cluster_count;
    uint64_t triangle_count;
    size_t stored_vertex_count; /* in all its clusters */
    float low[3], high[3];      /* around its clusters' boxes */
    uint32_t influences, joints_needed;
    uint32_t morph_target_count;
    uint32_t morph_channels; /* of each target: 3 for positions, 6 with normals, 9 with tangents */
    mesh_layout layout;
    /* For each cluster. */
    uint32_t *triangles;  /* a byte for each corner's vertex, then its own index */
    uint32_t *primitives; /* each one's place in the caller's order; may be `sources` */
    uint32_t *sources;    /* each vertex's index in the caller's arrays */
    channel *channels;    /* layout.total for each cluster; spare vertices repeat the first */
    pack *packs;
};

/* A spare bit of a triangle's first corner: its vertices' normals point out of its back. */
enum { WOUND_BACKWARDS = 1 << 7 };

static inline uint32_t corner_vertex(uint32_t triangle, int corner) {
    return triangle >> 8 * corner & (CLUSTER_VERTICES - 1);
}

static inline uint32_t packed_triangle(uint32_t a, uint32_t b, uint32_t c, uint32_t index) {
    return a | b << 8 | c << 16 | index << 24;
}

static inline uint32_t *cluster_triangles(const adj_mesh *mesh, uint32_t index) {
    return mesh->triangles + (mesh->kind.is_vertex ? 0 : (size_t)index * CLUSTER_TRIANGLES);
}

static inline uint32_t *cluster_sources(const adj_mesh *mesh, uint32_t index) {
    return mesh->sources + (size_t)index * CLUSTER_VERTICES;
}

static inline uint32_t *primitive_of(const adj_mesh *mesh, uint32_t index, uint32_t triangle) {
    return mesh->primitives +
           (((size_t)index * CLUSTER_TRIANGLES + triangle) >> (mesh->kind.triangles - 1));
}

static inline uint32_t pack_count(const adj_mesh *mesh) {
    return (mesh->cluster_count + PACK_CLUSTERS - 1) / PACK_CLUSTERS;
}

static inline bool can_have_levels(const adj_mesh *mesh) {
    bool deforms = mesh->influences || mesh->morph_target_count;
    return mesh->kind.can_be_simplified && !mesh->homogeneous && !deforms;
}

static inline channel *cluster_channels(const adj_mesh *mesh, uint32_t index) {
    return mesh->channels + (size_t)index * mesh->layout.total;
}

#endif
