#include "copy_cluster.h"

#include "cluster_bounds.h"
#include "core/base/scalar.h"
#include "texture.h"

#include <string.h>

/* Where an attribute is in a vertex, and in the mesh's channels. */
typedef struct attribute_place {
    size_t offset;
    uint32_t channel, count; /* the count is 0 if the mesh lacks it */
} attribute_place;

enum { ATTRIBUTES = 6 };

static void place_attributes(const mesh_layout *l, attribute_place out[ATTRIBUTES]) {
    out[0] = (attribute_place){offsetof(adj_vertex, position), 0, 3};
    out[1] = (attribute_place){offsetof(adj_vertex, normal), l->normal, l->normal ? 3 : 0};
    out[2] = (attribute_place){offsetof(adj_vertex, tangent), l->tangent, l->tangent ? 4 : 0};
    out[3] = (attribute_place){offsetof(adj_vertex, uvs[0]), l->uv[0], l->uv[0] ? 2 : 0};
    out[4] = (attribute_place){offsetof(adj_vertex, uvs[1]), l->uv[1], l->uv[1] ? 2 : 0};
    out[5] = (attribute_place){offsetof(adj_vertex, colour), l->colour, l->colour ? 4 : 0};
}

static void decode_colour(const uint8_t bytes[4], float out[4]) {
    for (int k = 0; k < 3; k++) out[k] = (float)srgb_to_wide(bytes[k]) / SRGB_WHITE;
    out[3] = (float)bytes[3] / 255;
}

/* Finds the code whose light is nearest, one bit at a time. */
static void encode_colour(const float colour[4], uint8_t out[4]) {
    for (int k = 0; k < 3; k++) {
        uint32_t code = 0;
        for (uint32_t bit = 128; bit; bit /= 2)
            code += (float)(srgb_to_wide(code + bit - 1) + srgb_to_wide(code + bit)) <=
                            2 * SRGB_WHITE * colour[k]
                        ? bit
                        : 0;
        out[k] = (uint8_t)code;
    }
    out[3] = (uint8_t)(255 * clamp_f(colour[3], 0, 1) + 0.5f);
}

adj_status adj_mesh_read_cluster(const adj_mesh *mesh, uint32_t index, adj_cluster *cluster) {
    if (!mesh || !cluster) return ADJ_ERROR_ARGUMENT;
    if (!can_have_levels(mesh) || index >= mesh->cluster_count) return ADJ_ERROR_INDEX;
    const pack *p = &mesh->packs[index / PACK_CLUSTERS];
    channel *from = cluster_channels(mesh, index);
    attribute_place places[ATTRIBUTES];
    place_attributes(&mesh->layout, places);
    uint32_t vertices = cluster->vertex_count = p->vertex_count[index % PACK_CLUSTERS];
    for (uint32_t i = 0; i < vertices; i++)
        cluster->vertices[i] = (adj_vertex){.colour = {1, 1, 1, 1}};
    for (const attribute_place *a = places; a < places + ATTRIBUTES; a++)
        for (size_t k = 0; k < a->count; k++)
            for (uint32_t i = 0; i < vertices; i++)
                memcpy((char *)&cluster->vertices[i] + a->offset + k * sizeof(float),
                       &from[a->channel + k][i], sizeof(float));
    if (mesh->layout.srgb_colour)
        for (uint32_t i = 0; i < vertices; i++)
            decode_colour((const uint8_t *)&from[mesh->layout.srgb_colour][i],
                          cluster->vertices[i].colour);
    cluster->triangle_count = mesh->kind.has_area ? p->triangle_count[index % PACK_CLUSTERS] : 0;
    for (uint32_t t = 0; t < cluster->triangle_count; t++)
        for (int k = 0; k < 3; k++)
            cluster->corners[t][k] = (uint8_t)corner_vertex(cluster_triangles(mesh, index)[t], k);
    memcpy(cluster->ids, primitive_of(mesh, index, 0),
           (mesh->kind.has_area ? cluster->triangle_count : vertices) * sizeof *cluster->ids);
    return ADJ_OK;
}

/* Coarse triangles are shaded together if their normals are nearest to the same side of a cube.
 * That keeps a smooth surface in a few patches, and nearly always parts the two sides of a crease.
 */
static uint32_t patch_of(const float normal[3]) {
    uint32_t axis = fabsf(normal[1]) > fabsf(normal[0]);
    if (fabsf(normal[2]) > fabsf(normal[axis])) axis = 2;
    return 2 * axis + (normal[axis] < 0);
}

static void store_vertex(const mesh_layout *l, const attribute_place *places, const adj_vertex *v,
                         channel *to, uint32_t i) {
    for (const attribute_place *a = places; a < places + ATTRIBUTES; a++)
        for (size_t k = 0; k < a->count; k++)
            memcpy(&to[a->channel + k][i], (const char *)v + a->offset + k * sizeof(float),
                   sizeof(float));
    if (l->srgb_colour) encode_colour(v->colour, (uint8_t *)&to[l->srgb_colour][i]);
    if (l->patch) memcpy(&to[l->patch][i], &(uint32_t){patch_of(v->normal)}, sizeof(float));
}

static bool store_triangles(uint32_t *to, const adj_cluster *from) {
    memset(to, 0, CLUSTER_TRIANGLES * sizeof *to);
    for (uint32_t t = 0; t < from->triangle_count; t++) {
        const uint8_t *v = from->corners[t];
        if (max_u(max_u(v[0], v[1]), v[2]) >= from->vertex_count) return false;
        to[t] = packed_triangle(v[0], v[1], v[2], t);
    }
    return true;
}

bool adj_store_cluster(adj_mesh *mesh, uint32_t index, const adj_cluster *from) {
    uint32_t count = mesh->kind.has_area ? from->triangle_count : from->vertex_count;
    if (!count || count > CLUSTER_TRIANGLES || from->vertex_count > CLUSTER_VERTICES) return false;
    if (mesh->kind.has_area && !store_triangles(cluster_triangles(mesh, index), from)) return false;
    attribute_place places[ATTRIBUTES];
    place_attributes(&mesh->layout, places);
    channel *to = cluster_channels(mesh, index);
    for (uint32_t i = 0; i < from->vertex_count; i++)
        store_vertex(&mesh->layout, places, &from->vertices[i], to, i);
    for (uint32_t k = 0; k < mesh->layout.total; k++)
        for (uint32_t i = from->vertex_count; i < CLUSTER_VERTICES; i++)
            memcpy(&to[k][i], &to[k][0], sizeof(float));
    memcpy(primitive_of(mesh, index, 0), from->ids, count * sizeof *from->ids);
    pack *p = &mesh->packs[index / PACK_CLUSTERS];
    p->vertex_count[index % PACK_CLUSTERS] = (uint8_t)from->vertex_count;
    p->triangle_count[index % PACK_CLUSTERS] = (uint8_t)(count * mesh->kind.triangles);
    adj_bound_cluster(mesh, index);
    return true;
}
