/* In: a cluster's positions. Out: the box and the normal cone that let it be culled whole, and a
 * mark on each triangle that is wound against its normals. */
#include "cluster_bounds.h"

#include "core/base/scalar.h"

#include <float.h>

/* Vertices that are not finite are left out, for their triangles are never drawn. */
static void bound_axis(const channel values, float *centre, float *half_size) {
    float low = FLT_MAX, high = -FLT_MAX;
    for (int i = 0; i < CLUSTER_VERTICES; i++) {
        if (!isfinite(values[i])) continue;
        low = min_f(low, values[i]);
        high = max_f(high, values[i]);
    }
    *centre = low / 2 + high / 2;
    *half_size = max_f(high / 2 - low / 2, 0);
}

static bool face_normal(channel *position, uint32_t triangle, float normal[3]) {
    double u[3], v[3];
    for (int axis = 0; axis < 3; axis++) {
        double origin = position[axis][corner_vertex(triangle, 0)];
        u[axis] = position[axis][corner_vertex(triangle, 1)] - origin;
        v[axis] = position[axis][corner_vertex(triangle, 2)] - origin;
    }
    double n[3] = {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
    double scale = 1 / sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
    for (int axis = 0; axis < 3; axis++) normal[axis] = (float)(n[axis] * scale);
    return scale > 0 && scale < INFINITY;
}

/* At all three corners, by more than 120 degrees. Normals that merely lean, as a leaf's often do,
 * do not. */
static bool normals_oppose(channel *normals, uint32_t triangle, const float face[3]) {
    for (int corner = 0; corner < 3; corner++) {
        uint32_t v = corner_vertex(triangle, corner);
        const float n[3] = {normals[0][v], normals[1][v], normals[2][v]};
        float along = dot3(n, face);
        if (!(along < 0 && 4 * along * along > dot3(n, n))) return false;
    }
    return true;
}

/* It marks the triangles too, if it is given their vertices' normals. */
static float cone_spread(channel *position, channel *vertex_normals, uint32_t *triangles,
                         uint32_t count, float axis[3]) {
    float normals[CLUSTER_TRIANGLES][3];
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        triangles[i] &= ~(uint32_t)WOUND_BACKWARDS;
        if (!face_normal(position, triangles[i], normals[kept])) continue;
        if (vertex_normals && normals_oppose(vertex_normals, triangles[i], normals[kept]))
            triangles[i] |= WOUND_BACKWARDS;
        for (int k = 0; k < 3; k++) axis[k] += normals[kept][k];
        kept++;
    }
    if (!normalize3(axis)) return NO_CONE;
    float cosine = 1;
    for (uint32_t i = 0; i < kept; i++) cosine = min_f(cosine, dot3(axis, normals[i]));
    /* The margin covers rounding here and in the test. */
    return cosine > 0 ? sqrtf(1 - cosine * cosine) + 0.01f : NO_CONE;
}

void adj_bound_cluster(adj_mesh *mesh, uint32_t index) {
    pack *p = &mesh->packs[index / PACK_CLUSTERS];
    uint32_t lane = index % PACK_CLUSTERS;
    channel *position = cluster_channels(mesh, index);
    channel *normals = mesh->layout.normal ? position + mesh->layout.normal : NULL;
    float axis[3] = {0};
    p->spread[lane] = mesh->kind.has_area
                          ? cone_spread(position, normals, cluster_triangles(mesh, index),
                                        p->triangle_count[lane], axis)
                          : NO_CONE;
    for (int k = 0; k < 3; k++) {
        bound_axis(position[k], &p->centre[k][lane], &p->half_size[k][lane]);
        if (mesh->kind.storage) p->half_size[k][lane] += mesh->kind.storage->reach(mesh, index, k);
        p->axis[k][lane] = axis[k];
    }
}

void adj_bound_packs(const pack *packs, uint32_t cluster_count, float low[3], float high[3]) {
    for (int k = 0; k < 3; k++) {
        low[k] = INFINITY;
        high[k] = -INFINITY;
        for (uint32_t i = 0; i < cluster_count; i++) {
            const pack *p = &packs[i / PACK_CLUSTERS];
            low[k] =
                min_f(p->centre[k][i % PACK_CLUSTERS] - p->half_size[k][i % PACK_CLUSTERS], low[k]);
            high[k] = max_f(p->centre[k][i % PACK_CLUSTERS] + p->half_size[k][i % PACK_CLUSTERS],
                            high[k]);
        }
    }
}
