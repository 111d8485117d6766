#include "coarsen.h"

#include "grouping.h"
#include "resample.h"

#include <stdlib.h>

_Static_assert((int)GROUP_VERTICES <= (int)REGION_WEDGES, "a region has room for a group");

enum { CORNERS = 3 * REGION_TRIANGLES };

/* The coarse triangles of one mesh, with their equal corners made one vertex. */
typedef struct indexed_mesh {
    uint32_t corner_count, vertex_count;
    uint32_t indices[CORNERS];
    const wedge *vertices[CORNERS];
    uint32_t next_at_point[CORNERS], first_at_point[REGION_WEDGES]; /* lists of vertices */
    uint32_t ids[REGION_TRIANGLES];
    placed_item middles[REGION_TRIANGLES];
    uint8_t in_cluster[CORNERS]; /* each vertex's number in the last cluster that had it */
} indexed_mesh;

typedef struct workbench {
    region region;
    simplified simplified;
    correspondence correspondence;
    resampling resampling;
    indexed_mesh mesh;
} workbench;

workbench *make_workbench(void) { return malloc(sizeof(workbench)); }

static uint32_t find_vertex(indexed_mesh *m, uint32_t point, const wedge *w) {
    uint32_t *link = &m->first_at_point[point];
    for (; *link != ADJ_NONE; link = &m->next_at_point[*link])
        if (!memcmp((const char *)m->vertices[*link], (const char *)w, sizeof *w)) return *link;
    uint32_t index = *link = m->vertex_count++;
    m->vertices[index] = w;
    m->next_at_point[index] = ADJ_NONE;
    m->in_cluster[index] = 0;
    return index;
}

/* Returns the next member that has any triangles, or ADJ_NONE. */
static uint32_t index_member(workbench *b, uint32_t member) {
    indexed_mesh *m = &b->mesh;
    uint32_t next = ADJ_NONE;
    m->corner_count = m->vertex_count = 0;
    memset(m->first_at_point, 0xff, b->region.point_count * sizeof *m->first_at_point);
    for (uint32_t t = 0; t < b->simplified.triangle_count; t++) {
        const wedge *corners = b->resampling.best[t];
        if (corners->member > member && corners->member < next) next = corners->member;
        if (corners->member != member) continue;
        uint32_t index = m->corner_count / 3;
        m->middles[index] = (placed_item){.weight = 1, index};
        m->ids[index] = b->region.ids[b->correspondence.faces[t].stands_for];
        for (int k = 0; k < 3; k++) {
            m->indices[m->corner_count++] =
                find_vertex(m, b->region.point_of[b->simplified.corners[t][k]], &corners[k]);
            glm_vec3_add(m->middles[index].place, (float *)corners[k].vertex.position,
                         m->middles[index].place);
        }
    }
    return next;
}

/* False if the triangles have too many vertices. */
static bool fill_cluster(indexed_mesh *m, const placed_item *triangles, uint32_t count,
                         adj_cluster *c) {
    uint32_t taken[ADJ_CLUSTER_VERTICES];
    c->vertex_count = 0;
    c->triangle_count = count;
    for (uint32_t t = 0; t < count; t++) {
        c->ids[t] = m->ids[triangles[t].index];
        for (uint32_t k = 0; k < 3; k++) {
            uint32_t vertex = m->indices[3 * triangles[t].index + k];
            uint8_t *number = &m->in_cluster[vertex];
            if (*number >= c->vertex_count || taken[*number] != vertex) {
                if (c->vertex_count == ADJ_CLUSTER_VERTICES) return false;
                *number = (uint8_t)c->vertex_count++;
                taken[*number] = vertex;
                c->vertices[*number] = m->vertices[vertex]->vertex;
            }
            c->corners[t][k] = *number;
        }
    }
    return true;
}

/* A run of triangles that does not fit a cluster is cut in two again. */
static void cut_into_clusters(indexed_mesh *m, placed_item *triangles, uint32_t count,
                              uint32_t most, uint32_t member, array *out) {
    array ends = {0};
    adj_cluster c;
    split_into_groups(triangles, count, most, most, &ends);
    out->out_of_memory |= ends.out_of_memory;
    for (size_t i = 0, first = 0; i < ends.count && !out->out_of_memory;
         first = ((size_t *)ends.items)[i++]) {
        uint32_t run = (uint32_t)(((size_t *)ends.items)[i] - first);
        if (fill_cluster(m, triangles + first, run, &c))
            add_coarse_piece(out, member, &c);
        else
            cut_into_clusters(m, triangles + first, run, (run + 1) / 2, member, out);
    }
    free(ends.items);
}

/* A cluster has its triangles' share of the mesh's vertices, and about 23 more along its border. */
static uint32_t triangles_per_cluster(const indexed_mesh *m) {
    const uint32_t unshared = ADJ_CLUSTER_VERTICES / 3,
                   by_share = (ADJ_CLUSTER_VERTICES - 23) * (m->corner_count / 3) / m->vertex_count;
    if (m->vertex_count <= ADJ_CLUSTER_VERTICES || by_share > ADJ_CLUSTER_TRIANGLES)
        return ADJ_CLUSTER_TRIANGLES;
    return by_share > unshared ? by_share : unshared;
}

/* The shape's errors at each level are independent, so their squares add up. An attribute's error
 * is nearly all from the last step, whose triangles are the largest. */
void coarsen_triangles(const family *f, const piece *pieces, size_t count,
                       const sharing_table *sharing, workbench *b, coarsened *out) {
    gather_region(f, pieces, count, out->bounds.radius, &b->region);
    if (!simplify_region(&b->region, sharing, &b->simplified) ||
        !locate_samples(&b->region, &b->simplified, &b->correspondence))
        return;
    resample_attributes(&b->region, &b->simplified, &b->correspondence, &b->resampling);
    double below = out->bounds.error, own = b->simplified.error;
    out->bounds.error =
        fmaxf((float)sqrt(below * below + own * own), b->resampling.error * b->region.unit);
    for (uint32_t member = 0, next; member != ADJ_NONE; member = next) {
        next = index_member(b, member);
        indexed_mesh *m = &b->mesh;
        if (m->corner_count)
            cut_into_clusters(m, m->middles, m->corner_count / 3, triangles_per_cluster(m), member,
                              &out->pieces);
    }
}
