/* Gives a mesh's triangles back to the caller, cluster by cluster or as they were given. */
#include "mesh.h"

#include <string.h>

adj_mesh_facts adj_mesh_describe(const adj_mesh *mesh) {
    if (!mesh) return (adj_mesh_facts){0};
    bool is_surface = mesh->kind.has_area && !mesh->homogeneous;
    return (adj_mesh_facts){is_surface ? mesh->stored_vertex_count : 0,
                            is_surface ? (size_t)mesh->triangle_count : 0,
                            mesh->version,
                            can_have_levels(mesh) ? mesh->cluster_count : 0,
                            .has_normals = mesh->layout.normal != 0,
                            mesh->vertex_count,
                            (uint32_t)(mesh->triangle_count / mesh->kind.triangles),
                            mesh->kind.corners};
}

static void read_vertex(const adj_draw *draw, channel *from, uint32_t vertex, float out[3]) {
    const adj_mesh *mesh = draw->mesh;
    const mesh_layout *l = &mesh->layout;
    for (int k = 0; k < 3; k++) out[k] = from[k][vertex];
    if (draw->morph_weights)
        for (uint32_t target = 0; target < mesh->morph_target_count; target++)
            for (uint32_t k = 0; k < 3; k++)
                out[k] += draw->morph_weights[target] *
                          from[l->morph + target * mesh->morph_channels + k][vertex];
    if (!draw->joints || !mesh->joints_needed) return;
    float skinned[3] = {0};
    for (uint32_t i = 0; i < mesh->influences; i++) {
        const float *m = draw->joints + 16 * (size_t)from[l->joint + i][vertex];
        for (int k = 0; k < 3; k++)
            skinned[k] += from[l->weight + i][vertex] *
                          (m[k] * out[0] + m[4 + k] * out[1] + m[8 + k] * out[2] + m[12 + k]);
    }
    memcpy(out, skinned, sizeof skinned);
}

adj_status adj_mesh_read(const adj_draw *draw, float *positions, uint32_t *indices) {
    const adj_mesh *mesh = draw ? draw->mesh : NULL;
    if (!mesh) return ADJ_ERROR_ARGUMENT;
    if (draw->joints && draw->joint_count < mesh->joints_needed) return ADJ_ERROR_INDEX;
    if (!mesh->kind.has_area || mesh->homogeneous) return ADJ_OK;
    for (uint32_t i = 0, first = 0; i < mesh->cluster_count; i++) {
        const pack *p = &mesh->packs[i / PACK_CLUSTERS];
        uint32_t vertices = p->vertex_count[i % PACK_CLUSTERS];
        if (positions)
            for (uint32_t vertex = 0; vertex < vertices; vertex++)
                read_vertex(draw, cluster_channels(mesh, i), vertex,
                            positions + 3 * (size_t)(first + vertex));
        for (uint32_t t = 0; indices && t < p->triangle_count[i % PACK_CLUSTERS]; t++)
            for (int corner = 0; corner < 3; corner++)
                *indices++ = first + corner_vertex(cluster_triangles(mesh, i)[t], corner);
        first += vertices;
    }
    return ADJ_OK;
}

adj_status adj_mesh_read_as_given(const adj_draw *draw, float *positions, uint32_t *indices) {
    const adj_mesh *mesh = draw ? draw->mesh : NULL;
    if (!mesh || mesh->homogeneous || !positions || !indices) return ADJ_ERROR_ARGUMENT;
    if (draw->joints && draw->joint_count < mesh->joints_needed) return ADJ_ERROR_INDEX;
    for (uint32_t i = 0; i < mesh->cluster_count; i++) {
        const pack *p = &mesh->packs[i / PACK_CLUSTERS];
        const uint32_t *sources = cluster_sources(mesh, i);
        for (uint32_t vertex = 0; vertex < p->vertex_count[i % PACK_CLUSTERS]; vertex++)
            read_vertex(draw, cluster_channels(mesh, i), vertex,
                        positions + 3 * (size_t)sources[vertex]);
        for (uint32_t t = 0; t < p->triangle_count[i % PACK_CLUSTERS]; t += mesh->kind.triangles) {
            uint32_t *corners = indices + (size_t)mesh->kind.corners * *primitive_of(mesh, i, t);
            for (int k = 0; k < (int)mesh->kind.corners; k++)
                corners[k] = sources[corner_vertex(cluster_triangles(mesh, i)[t], k)];
        }
    }
    return ADJ_OK;
}
