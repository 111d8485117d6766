/* In: the caller's vertex arrays. Out: clusters, with each attribute as a structure of arrays. */
#include "cluster_bounds.h"
#include "core/base/error.h"
#include "core/base/platform.h"
#include "core/base/scalar.h"
#include "find_patches.h"
#include "partition.h"

#include <string.h>

enum { MAX_INFLUENCES = 256, MAX_MORPH_TARGETS = 1 << 16, PRIMITIVES_PER_THREAD = 1 << 14 };

typedef struct builder {
    const adj_mesh_desc *desc;
    adj_mesh *mesh;
    partition partition;
    uint32_t *patches; /* of each of the caller's vertices, if the mesh has that channel */
} builder;

static adj_status check_deformation(const adj_mesh_desc *d) {
    if (d->influences && !d->joints)
        return WRONG(d->error, "joints: expected an array, since there are influences");
    if (d->influences && !d->weights)
        return WRONG(d->error, "weights: expected an array, since there are influences");
    if (d->morph_target_count && !d->morph_targets)
        return WRONG(d->error, "morph_targets: expected %u of them, not NULL",
                     d->morph_target_count);
    if (d->homogeneous && (d->influences || d->morph_target_count))
        return WRONG(d->error, "homogeneous: such a mesh cannot be skinned or morphed");
    return ADJ_OK;
}

static adj_status check_desc(const adj_mesh_desc *d) {
    const named_choice choices[] = {
        {"topology", d->topology, adj_last_topology},
        {"influences", d->influences, MAX_INFLUENCES},
        {"morph_target_count", d->morph_target_count, MAX_MORPH_TARGETS}};
    adj_status status = adj_check_choices(choices, LENGTH_OF(choices), d->error);
    if (status == ADJ_OK) status = check_deformation(d);
    if (status == ADJ_OK && kind_of(d).storage) status = kind_of(d).storage->check(d);
    if (status != ADJ_OK) return status;
    if (d->vertex_count && !d->positions)
        return WRONG(d->error, "positions: expected %u of them, not NULL", d->vertex_count);
    if (d->index_count && !d->indices)
        return WRONG(d->error, "indices: expected %u of them, not NULL", d->index_count);
    uint32_t corners = d->indices ? d->index_count : d->vertex_count;
    if (corners % kind_of(d).corners != 0)
        return WRONG(d->error, "%s: expected a multiple of %u, not %u",
                     d->indices ? "index_count" : "vertex_count", kind_of(d).corners, corners);
    for (uint32_t i = 0; i < d->index_count; i++)
        if (d->indices[i] >= d->vertex_count)
            return FAIL(d->error, ADJ_ERROR_INDEX,
                        "indices[%u]: it is %u, but there are %u vertices", i, d->indices[i],
                        d->vertex_count);
    return ADJ_OK;
}

static uint32_t add_channels(mesh_layout *layout, uint32_t count) {
    layout->total += count;
    return count ? layout->total - count : 0;
}

static void lay_out(const adj_mesh_desc *d, adj_mesh *mesh) {
    mesh_layout *l = &mesh->layout;
    l->total = d->homogeneous ? 4 : 3;
    l->normal = add_channels(l, d->normals ? 3 : 0);
    l->tangent = add_channels(l, d->normals && d->tangents ? 4 : 0);
    l->posed = l->total;
    for (int set = 0; set < 2; set++) l->uv[set] = add_channels(l, d->uvs[set] ? 2 : 0);
    l->colour = add_channels(l, d->colours ? 4 : 0);
    l->srgb_colour = add_channels(l, !d->colours && d->srgb_colours);
    l->patch = add_channels(l, mesh->kind.has_area && d->indices && d->normals);
    l->own_count = mesh->kind.storage ? mesh->kind.storage->count_channels(d) : 0;
    l->own = add_channels(l, l->own_count);
    l->joint = add_channels(l, d->influences);
    l->weight = add_channels(l, d->influences);
    for (uint32_t i = 0; i < d->morph_target_count; i++) {
        const adj_morph_target *t = &d->morph_targets[i];
        uint32_t needed = t->tangents && l->tangent ? 9 : t->normals && l->normal ? 6 : 3;
        mesh->morph_channels = max_u(mesh->morph_channels, needed);
    }
    l->morph = add_channels(l, d->morph_target_count * mesh->morph_channels);

    for (size_t i = 0; i < (size_t)d->vertex_count * d->influences; i++)
        if (d->weights[i] != 0) mesh->joints_needed = max_u(mesh->joints_needed, d->joints[i] + 1U);
}

static void copy_attribute(channel *to, const uint32_t *sources, const void *from,
                           size_t components) {
    if (!from) return;
    for (int vertex = 0; vertex < CLUSTER_VERTICES; vertex++)
        for (size_t k = 0; k < components; k++)
            memcpy(&to[k][vertex], (const char *)from + 4 * (sources[vertex] * components + k), 4);
}

/* A scan's points may be in any order. */
static void prefetch_vertices(const uint32_t *sources, const adj_mesh_desc *d) {
    for (int i = 0; i < CLUSTER_VERTICES; i++) {
        __builtin_prefetch(d->positions + 3 * (size_t)sources[i]);
        if (d->srgb_colours) __builtin_prefetch(d->srgb_colours + 4 * (size_t)sources[i]);
    }
}

static void copy_vertices(adj_mesh *mesh, uint32_t index, const adj_mesh_desc *d) {
    const uint32_t *sources = cluster_sources(mesh, index);
    const mesh_layout *l = &mesh->layout;
    channel *to = cluster_channels(mesh, index);
    copy_attribute(to, sources, d->positions, mesh->homogeneous ? 4 : 3);
    copy_attribute(to + l->normal, sources, d->normals, 3);
    if (l->tangent) copy_attribute(to + l->tangent, sources, d->tangents, 4);
    for (int set = 0; set < 2; set++) copy_attribute(to + l->uv[set], sources, d->uvs[set], 2);
    copy_attribute(to + l->colour, sources, d->colours, 4);
    if (l->srgb_colour) copy_attribute(to + l->srgb_colour, sources, d->srgb_colours, 1);
    if (d->positions || d->normals) adj_bound_cluster(mesh, index);
}

static void copy_deformation(adj_mesh *mesh, uint32_t index, const adj_mesh_desc *d) {
    const uint32_t *sources = cluster_sources(mesh, index);
    channel *to = cluster_channels(mesh, index);
    copy_attribute(to + mesh->layout.weight, sources, d->weights, d->influences);
    for (uint32_t k = 0; k < d->influences; k++) {
        for (int vertex = 0; vertex < CLUSTER_VERTICES; vertex++) {
            size_t at = (size_t)sources[vertex] * d->influences + k;
            to[mesh->layout.joint + k][vertex] = d->weights[at] != 0 ? (float)d->joints[at] : 0;
        }
    }
    to += mesh->layout.morph;
    memset(to, 0, sizeof(channel) * d->morph_target_count * mesh->morph_channels);
    for (uint32_t i = 0; i < d->morph_target_count; i++) {
        const adj_morph_target *t = &d->morph_targets[i];
        const float *parts[3] = {t->positions, t->normals, t->tangents};
        for (uint32_t part = 0; part < 3 && part < mesh->morph_channels / 3; part++, to += 3)
            copy_attribute(to, sources, parts[part], 3);
    }
}

/* These two return how many triangles the cluster has, and leave its vertices' count in the set. */
static uint32_t index_points(const builder *b, uint32_t index, vertex_set *set) {
    const placed_primitive *first = b->partition.order + b->partition.starts[index];
    set->count = b->partition.starts[index + 1] - b->partition.starts[index];
    for (uint32_t i = 0; i < set->count; i++) {
        *primitive_of(b->mesh, index, 2 * i) = first[i].primitive;
        cluster_sources(b->mesh, index)[i] = source_vertex(b->desc, first[i].primitive, 0);
    }
    return 2 * set->count;
}

static uint32_t index_corners(const builder *b, uint32_t index, vertex_set *set) {
    uint32_t *triangles = cluster_triangles(b->mesh, index), corners = kind_of(b->desc).corners,
             count = 0;
    memset(triangles, 0, CLUSTER_TRIANGLES * sizeof *triangles);
    adj_vertex_set_clear(set, 2 * CLUSTER_VERTICES);
    for (uint32_t i = b->partition.starts[index]; i < b->partition.starts[index + 1]; i++) {
        uint32_t primitive = b->partition.order[i].primitive, v[3];
        for (uint32_t corner = 0; corner < 3; corner++) {
            uint32_t source = source_vertex(b->desc, primitive, min_u(corner, corners - 1));
            v[corner] = adj_vertex_set_number(set, source);
            cluster_sources(b->mesh, index)[v[corner]] = source;
        }
        *primitive_of(b->mesh, index, count) = primitive;
        /* A line from a to b becomes (a, b, b) and (a, b, a). */
        for (uint32_t half = 0; half < (corners == 3 ? 1U : 2U); half++, count++)
            triangles[count] = packed_triangle(v[0], v[1], v[half ? 0 : 2], count);
    }
    return count;
}

static void index_cluster(const builder *b, uint32_t index, vertex_set *set) {
    uint32_t count =
        b->mesh->kind.is_vertex ? index_points(b, index, set) : index_corners(b, index, set);
    assert(count <= CLUSTER_TRIANGLES && set->count <= CLUSTER_VERTICES);
    uint32_t *sources = cluster_sources(b->mesh, index);
    for (uint32_t i = set->count; i < CLUSTER_VERTICES; i++) sources[i] = sources[0];
    pack *p = &b->mesh->packs[index / PACK_CLUSTERS];
    p->vertex_count[index % PACK_CLUSTERS] = (uint8_t)set->count;
    p->triangle_count[index % PACK_CLUSTERS] = (uint8_t)count;
}

static void index_pack(void *context, uint32_t index, uint32_t worker) {
    (void)worker;
    const builder *b = context;
    vertex_set set;
    b->mesh->packs[index] = (pack){0};
    uint32_t end = min_u((index + 1) * PACK_CLUSTERS, b->mesh->cluster_count);
    for (uint32_t i = index * PACK_CLUSTERS; i < end; i++) index_cluster(b, i, &set);
}

static void fill_pack(void *context, uint32_t index, uint32_t worker) {
    (void)worker;
    const builder *b = context;
    uint32_t end = min_u((index + 1) * PACK_CLUSTERS, b->mesh->cluster_count);
    for (uint32_t i = index * PACK_CLUSTERS; i < end; i++) {
        if (i + 1 < end) prefetch_vertices(cluster_sources(b->mesh, i + 1), b->desc);
        if (b->mesh->kind.storage) b->mesh->kind.storage->store(b->mesh, i, b->desc);
        copy_vertices(b->mesh, i, b->desc);
        copy_deformation(b->mesh, i, b->desc);
        copy_attribute(cluster_channels(b->mesh, i) + b->mesh->layout.patch,
                       cluster_sources(b->mesh, i), b->patches, 1);
    }
}

static bool allocate_indices(adj_mesh *mesh, bool indexed) {
    bool points = mesh->kind.is_vertex;
    size_t row = CLUSTER_TRIANGLES * sizeof(uint32_t);
    mesh->triangles = adj_allocate(points ? 1 : mesh->cluster_count, row);
    mesh->sources = adj_allocate(mesh->cluster_count, CLUSTER_VERTICES * sizeof(uint32_t));
    mesh->primitives = points && !indexed
                           ? mesh->sources
                           : adj_allocate(mesh->cluster_count, mesh->kind.has_area ? row : row / 2);
    mesh->packs = adj_allocate(pack_count(mesh), sizeof(pack));
    if (!mesh->triangles || !mesh->sources || !mesh->primitives || !mesh->packs) return false;
    if (!points) return true;
    for (uint32_t i = 0; i < CLUSTER_TRIANGLES; i++)
        mesh->triangles[i] = packed_triangle(i / 2, i / 2, i / 2, i);
    return true;
}

static bool build(builder *b, pool *workers) {
    adj_mesh *mesh = b->mesh;
    if (!adj_partition(b->desc, workers, &b->partition)) return false;
    mesh->cluster_count = b->partition.cluster_count;
    if (mesh->cluster_count > MAX_CLUSTERS || !allocate_indices(mesh, b->desc->indices != NULL))
        return false;
    adj_pool_run(workers, pack_count(mesh), index_pack, b);
    adj_partition_free(&b->partition); /* before the largest allocation */
    if (mesh->layout.patch && !(b->patches = adj_find_patches(b->desc))) return false;
    mesh->channels = adj_allocate(mesh->cluster_count, mesh->layout.total * sizeof(channel));
    if (!mesh->channels) return false;
    adj_pool_run(workers, pack_count(mesh), fill_pack, b);
    for (uint32_t i = 0; i < mesh->cluster_count; i++)
        mesh->stored_vertex_count += mesh->packs[i / PACK_CLUSTERS].vertex_count[i % PACK_CLUSTERS];
    adj_bound_packs(mesh->packs, mesh->cluster_count, mesh->low, mesh->high);
    return true;
}

adj_status adj_mesh_create(const adj_mesh_desc *desc, adj_mesh **mesh) {
    if (!mesh) return WRONG(desc ? desc->error : NULL, "mesh: expected a place for it, not NULL");
    *mesh = NULL;
    if (!desc) return ADJ_ERROR_ARGUMENT;
    adj_status status = check_desc(desc);
    if (status != ADJ_OK) return status;

    builder b = {.desc = desc, .mesh = adj_allocate(1, sizeof(adj_mesh))};
    if (!b.mesh) return with_status_text(desc->error, ADJ_ERROR_MEMORY);
    uint32_t primitives = primitive_count(desc);
    *b.mesh = (adj_mesh){
        .version = next_version(0),
        .kind = kind_of(desc),
        .homogeneous = desc->homogeneous,
        .antialiased = desc->topology == ADJ_SPLATS && desc->splats->antialiased,
        .vertex_count = desc->vertex_count,
        .triangle_count = (uint64_t)primitives * kind_of(desc).triangles,
        .influences = desc->influences,
        .morph_target_count = desc->morph_target_count,
    };
    lay_out(desc, b.mesh);
    pool *workers = adj_pool_create(min_u(desc->threads, primitives / PRIMITIVES_PER_THREAD));
    if (workers && build(&b, workers))
        *mesh = b.mesh;
    else
        adj_mesh_destroy(b.mesh);
    adj_partition_free(&b.partition);
    adj_free(b.patches);
    adj_pool_destroy(workers);
    return with_status_text(desc->error, *mesh ? ADJ_OK : ADJ_ERROR_MEMORY);
}

/* The name of an attribute that `desc` gives and the mesh has no room for, or NULL. */
static const char *find_new_attribute(const mesh_layout *l, const adj_mesh_desc *desc) {
    if (desc->normals && !l->normal) return "normals";
    if (desc->tangents && !l->tangent) return "tangents";
    if (desc->uvs[0] && !l->uv[0]) return "uvs[0]";
    if (desc->uvs[1] && !l->uv[1]) return "uvs[1]";
    if (desc->colours && !l->colour) return "colours";
    return desc->srgb_colours && !l->srgb_colour ? "srgb_colours" : NULL;
}

adj_status adj_mesh_update(adj_mesh *mesh, const adj_mesh_desc *desc) {
    if (!desc) return ADJ_ERROR_ARGUMENT;
    if (!mesh) return WRONG(desc->error, "mesh: expected one, not NULL");
    if (desc->vertex_count != mesh->vertex_count)
        return WRONG(desc->error, "vertex_count: expected the mesh's %u, not %u",
                     mesh->vertex_count, desc->vertex_count);
    const char *added = find_new_attribute(&mesh->layout, desc);
    if (added) return WRONG(desc->error, "%s: the mesh was made without any", added);
    mesh->version = next_version(mesh->version);
    for (uint32_t i = 0; i < mesh->cluster_count; i++) copy_vertices(mesh, i, desc);
    adj_bound_packs(mesh->packs, mesh->cluster_count, mesh->low, mesh->high);
    return ADJ_OK;
}

void adj_mesh_destroy(adj_mesh *mesh) {
    if (!mesh) return;
    adj_free(mesh->triangles);
    if (mesh->primitives != mesh->sources) adj_free(mesh->primitives);
    adj_free(mesh->sources);
    adj_free(mesh->channels);
    adj_free(mesh->packs);
    adj_free(mesh);
}
