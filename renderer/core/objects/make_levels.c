/* In: the caller's groups of clusters. Out: levels of detail, with the groups in order of error. */
#include "copy_cluster.h"
#include "core/base/error.h"
#include "core/base/platform.h"
#include "core/base/scalar.h"
#include "core/base/sort.h"
#include "levels.h"

#include <float.h>
#include <string.h>

enum { ROOTS_PER_GROUP = 32 };

/* By this much a group exceeds those below it. It is far more than the rounding of the doubles that
 * choose clusters, so those always find a group too coarse if one below it is. */
#define GROWTH (1 + 0x1p-12)

typedef struct builder {
    const adj_levels_desc *desc;
    adj_levels *levels;
    uint32_t exact_count, total; /* of clusters */
    uint32_t *makers;            /* of every cluster */
    bool *is_replaced;
    cluster_group *groups; /* in the caller's order, and then those of the roots */
    uint32_t group_count, member_count;
} builder;

static group_bounds bounds_of(const adj_cluster_group *g) {
    return (group_bounds){{g->centre[0], g->centre[1], g->centre[2]}, g->radius, g->error};
}

/* From the centre of `outer` to the far side of `inner`. */
static double reach_of(const group_bounds *outer, const group_bounds *inner) {
    double way[3];
    for (int k = 0; k < 3; k++) way[k] = (double)inner->centre[k] - outer->centre[k];
    return sqrt(dot3d(way, way)) + inner->radius;
}

static adj_status count_clusters(builder *b) {
    const adj_levels_desc *d = b->desc;
    if (!d->mesh || !can_have_levels(d->mesh))
        return WRONG(d->error, "mesh: expected triangles or points, with no skin or morph targets");
    if (d->group_count && !d->groups)
        return WRONG(d->error, "groups: expected %u of them, not NULL", d->group_count);
    if (!d->get_cluster) return WRONG(d->error, "get_cluster: expected a function, not NULL");
    uint64_t total = b->exact_count = d->mesh->cluster_count;
    for (uint32_t i = 0; i < d->group_count; i++) total += d->groups[i].made_count;
    if (total > MAX_CLUSTERS || d->group_count > MAX_CLUSTERS)
        return WRONG(d->error, "groups: expected at most %d groups and clusters", MAX_CLUSTERS);
    b->total = (uint32_t)total;
    return ADJ_OK;
}

static void add_member(builder *b, cluster_group *to, uint32_t cluster) {
    b->levels->members[b->member_count++] = (group_member){cluster, b->makers[cluster]};
    b->is_replaced[cluster] = true;
    to->member_count++;
}

/* `first_made` is the number of the first cluster that it makes. */
static adj_status add_group(builder *b, uint32_t first_made) {
    uint32_t index = b->group_count++, level = 0;
    const adj_cluster_group *given = &b->desc->groups[index];
    cluster_group *g = &b->groups[index];
    adj_error *error = b->desc->error;
    *g = (cluster_group){bounds_of(given), .first_member = b->member_count};
    if (!(reach_of(&(group_bounds){.radius = 0}, &g->bounds) < FLT_MAX / 4 && given->radius > 0 &&
          given->error >= 0 && given->error < FLT_MAX))
        return WRONG(error, "groups[%u]: expected a finite sphere and error", index);
    if (!given->replaced || !given->replaced_count)
        return WRONG(error, "groups[%u].replaced: expected some clusters", index);
    for (uint32_t i = 0; i < given->replaced_count; i++) {
        uint32_t cluster = given->replaced[i];
        if (cluster >= first_made || b->is_replaced[cluster])
            return FAIL(
                error, ADJ_ERROR_INDEX,
                "groups[%u].replaced[%u]: cluster %u is not yet made, or is already replaced",
                index, i, cluster);
        add_member(b, g, cluster);
        if (cluster < b->exact_count) continue;
        const group_bounds *below = &b->groups[b->makers[cluster]].bounds;
        if (below->error * GROWTH > given->error ||
            reach_of(&g->bounds, below) * GROWTH > given->radius)
            return WRONG(
                error,
                "groups[%u]: expected its sphere and its error to exceed those of groups[%u]",
                index, b->makers[cluster]);
        level = max_u(level, b->levels->cluster_levels[cluster - b->exact_count]);
    }
    for (uint32_t cluster = first_made; cluster < first_made + given->made_count; cluster++) {
        b->makers[cluster] = index;
        b->levels->cluster_levels[cluster - b->exact_count] = (uint8_t)min_u(level + 1, UINT8_MAX);
    }
    return ADJ_OK;
}

static void bound_whole(const builder *b) {
    const adj_mesh *mesh = b->desc->mesh;
    group_bounds *whole = &b->levels->whole;
    double half_size[3];
    for (int k = 0; k < 3; k++) {
        whole->centre[k] = mesh->low[k] / 2 + mesh->high[k] / 2;
        half_size[k] = max_d((double)mesh->high[k] - whole->centre[k],
                             (double)whole->centre[k] - mesh->low[k]);
    }
    double radius = sqrt(dot3d(half_size, half_size));
    for (uint32_t i = 0; i < b->group_count; i++)
        radius = max_d(radius, reach_of(whole, &b->groups[i].bounds));
    whole->radius = (float)min_d(radius * GROWTH * GROWTH, FLT_MAX);
    whole->error = INFINITY;
}

static void group_roots(builder *b) {
    cluster_group *g = NULL;
    for (uint32_t cluster = 0; cluster < b->total; cluster++) {
        if (b->is_replaced[cluster]) continue;
        if (!g || g->member_count == ROOTS_PER_GROUP) {
            g = &b->groups[b->group_count++];
            *g = (cluster_group){b->levels->whole, .first_member = b->member_count};
        }
        add_member(b, g, cluster);
    }
}

static bool sort_groups(const builder *b) {
    adj_levels *l = b->levels;
    uint64_t *keys = adj_allocate(b->group_count, 2 * sizeof *keys);
    l->groups = adj_allocate(b->group_count, sizeof *l->groups);
    if (keys && l->groups) {
        for (uint32_t i = 0; i < b->group_count; i++)
            keys[i] = sort_key(-b->groups[i].bounds.error, i);
        uint64_t *sorted = adj_sort(keys, keys + b->group_count, b->group_count),
                 *places = sorted == keys ? keys + b->group_count : keys;
        for (uint32_t i = 0; i < b->group_count; i++) {
            l->groups[i] = b->groups[(uint32_t)sorted[i]];
            places[(uint32_t)sorted[i]] = i;
        }
        for (group_member *m = l->members; m < l->members + b->member_count; m++)
            if (m->maker != ADJ_NONE) m->maker = (uint32_t)places[m->maker];
        l->group_count = b->group_count;
    }
    adj_free(keys);
    return l->group_count == b->group_count;
}

static adj_status link_groups(builder *b) {
    adj_levels *l = b->levels;
    b->makers = adj_allocate(b->total, sizeof *b->makers);
    b->is_replaced = adj_allocate(b->total, sizeof *b->is_replaced);
    b->groups = adj_allocate(b->desc->group_count + divide_up(b->total, ROOTS_PER_GROUP),
                             sizeof *b->groups);
    l->members = adj_allocate(b->total, sizeof *l->members);
    l->cluster_levels = adj_allocate(b->total - b->exact_count, 1);
    if (!b->makers || !b->is_replaced || !b->groups || !l->members || !l->cluster_levels)
        return with_status_text(b->desc->error, ADJ_ERROR_MEMORY);
    memset(b->makers, 0xff, b->total * sizeof *b->makers);
    memset(b->is_replaced, 0, b->total * sizeof *b->is_replaced);
    for (uint32_t i = 0, made = b->exact_count; i < b->desc->group_count;
         made += b->desc->groups[i++].made_count) {
        adj_status status = add_group(b, made);
        if (status != ADJ_OK) return status;
    }
    bound_whole(b);
    group_roots(b);
    return with_status_text(b->desc->error, sort_groups(b) ? ADJ_OK : ADJ_ERROR_MEMORY);
}

/* The mesh's own, but triangles always have normals and patches. */
static mesh_layout coarse_layout(const adj_mesh *exact) {
    mesh_layout l = exact->layout;
    if (!exact->kind.has_area) return l;
    if (!l.patch) l.patch = l.total++;
    if (!l.normal) {
        l.normal = l.total;
        l.total += 3;
    }
    return l;
}

static adj_status store_clusters(const builder *b) {
    const adj_mesh *exact = b->desc->mesh;
    adj_mesh *m = &b->levels->coarse;
    size_t row = CLUSTER_TRIANGLES * sizeof(uint32_t);
    *m = (adj_mesh){next_version(0), exact->kind, .cluster_count = b->total - b->exact_count,
                    .layout = coarse_layout(exact)};
    m->triangles = adj_allocate(m->kind.is_vertex ? 1 : m->cluster_count, row);
    m->primitives = adj_allocate(m->cluster_count, row / m->kind.triangles);
    m->channels = adj_allocate(m->cluster_count, m->layout.total * sizeof(channel));
    m->packs = adj_allocate(pack_count(m), sizeof(pack));
    if (!m->triangles || !m->primitives || !m->channels || !m->packs)
        return with_status_text(b->desc->error, ADJ_ERROR_MEMORY);
    if (m->kind.is_vertex) memcpy(m->triangles, exact->triangles, row);
    memset(m->packs, 0, pack_count(m) * sizeof(pack));
    memcpy(m->low, exact->low, sizeof m->low);
    memcpy(m->high, exact->high, sizeof m->high);
    adj_cluster cluster = {0};
    for (uint32_t i = 0; i < m->cluster_count; i++) {
        b->desc->get_cluster(b->desc->user, i, &cluster);
        if (!adj_store_cluster(m, i, &cluster))
            return FAIL(b->desc->error, ADJ_ERROR_INDEX,
                        "get_cluster: number %u has a count or a corner that is out of range", i);
    }
    return ADJ_OK;
}

adj_status adj_levels_create(const adj_levels_desc *desc, adj_levels **levels) {
    if (!levels)
        return WRONG(desc ? desc->error : NULL, "levels: expected a place for them, not NULL");
    *levels = NULL;
    if (!desc) return ADJ_ERROR_ARGUMENT;
    builder b = {.desc = desc};
    adj_status status = count_clusters(&b);
    if (status != ADJ_OK) return status;
    b.levels = adj_allocate(1, sizeof *b.levels);
    if (!b.levels) return with_status_text(desc->error, ADJ_ERROR_MEMORY);
    *b.levels = (adj_levels){desc->mesh, .exact_version = desc->mesh->version};
    status = link_groups(&b);
    if (status == ADJ_OK) status = store_clusters(&b);
    adj_free(b.makers);
    adj_free(b.is_replaced);
    adj_free(b.groups);
    if (status == ADJ_OK)
        *levels = b.levels;
    else
        adj_levels_destroy(b.levels);
    return status;
}

void adj_levels_destroy(adj_levels *levels) {
    if (!levels) return;
    void *const arrays[] = {levels->coarse.triangles, levels->coarse.primitives,
                            levels->coarse.channels,  levels->coarse.packs,
                            levels->cluster_levels,   levels->groups,
                            levels->members,          levels};
    for (size_t i = 0; i < LENGTH_OF(arrays); i++) adj_free(arrays[i]);
}
