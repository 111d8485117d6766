#include "hierarchy.h"

#include "coarsen.h"
#include "grouping.h"
#include "model/base/parallel.h"

#include <float.h>
#include <stdlib.h>

enum {
    SMALLEST_FAMILY = 96, /* one cluster of this many costs about as much as the draw itself */
    COARSEST_SIZE = 24,   /* likewise */
    MOST_POOR_ROUNDS = 2, /* in a row that remove under a tenth */
    PIECES_PER_JOB = 256
};

/* What one member's adj_levels_desc is made from. */
typedef struct member_record {
    array groups, replaced; /* the groups' own pointers are set last */
    array packed;           /* of each coarse cluster */
    uint32_t cluster_count; /* the mesh's own, and those */
    uint32_t open_group;    /* the family's group that its last one is a part of, from 1 */
} member_record;

typedef struct builder {
    const family *family;
    work *work;
    uint32_t first_worker, threads;
    atomic_bool has_failed;
    member_record *records;
    uint32_t groups_made;
    struct workbench *benches[ADJ_MAX_THREADS];

    /* Of this round. */
    array pieces; /* that nothing has replaced, a group after another */
    array ends;   /* of each group */
    sharing_table sharing;
    coarsened *results;
} builder;

static bool is_of_points(const family *f) {
    return adj_mesh_describe(f->members[0]).triangle_count == 0;
}

uint64_t size_of_family(const family *f) {
    uint64_t size = 0;
    for (uint32_t i = 0; i < f->count; i++) {
        adj_mesh_facts facts = adj_mesh_describe(f->members[i]);
        size += is_of_points(f) ? (uint64_t)facts.cluster_count * ADJ_CLUSTER_VERTICES
                                : facts.triangle_count;
    }
    return size >= SMALLEST_FAMILY ? size : 0;
}

static uint64_t size_of_pieces(const piece *pieces, size_t count) {
    uint64_t size = 0;
    for (size_t i = 0; i < count; i++) size += size_of_piece(&pieces[i]);
    return size;
}

static bool carries_on(builder *b, uint64_t steps, uint32_t worker) {
    if (!add_steps(b->work, steps, b->first_worker + worker)) b->has_failed = true;
    return !b->has_failed;
}

static void describe_exact_pieces(void *context, size_t job, uint32_t worker) {
    builder *b = context;
    adj_cluster scratch;
    piece *pieces = b->pieces.items;
    if (!carries_on(b, 0, worker)) return;
    for (size_t i = job * PIECES_PER_JOB; i < b->pieces.count && i < (job + 1) * PIECES_PER_JOB;
         i++)
        pieces[i] = exact_piece(b->family, pieces[i].member, pieces[i].number, &scratch);
}

static bool list_exact_pieces(builder *b) {
    for (uint32_t member = 0; member < b->family->count; member++) {
        uint32_t count = b->records[member].cluster_count =
            adj_mesh_describe(b->family->members[member]).cluster_count;
        piece *pieces = extend_array(&b->pieces, count, sizeof *pieces);
        if (!pieces) return false;
        for (uint32_t i = 0; i < count; i++) pieces[i] = (piece){member, .number = i};
    }
    parallel_for(b->threads, (b->pieces.count + PIECES_PER_JOB - 1) / PIECES_PER_JOB,
                 describe_exact_pieces, b);
    return !b->has_failed;
}

static bool group_pieces(builder *b, uint32_t round) {
    size_t count = b->pieces.count;
    piece *pieces = b->pieces.items, *sorted = calloc(count, sizeof *sorted);
    placed_item *items = calloc(count, sizeof *items);
    b->ends.count = 0;
    if (!sorted || !items) {
        free(sorted);
        free(items);
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t by_triangles = (pieces[i].triangle_count + 1) / 2;
        items[i] = (placed_item){
            .weight = by_triangles > pieces[i].vertex_count ? by_triangles : pieces[i].vertex_count,
            i};
        turn_for_round(pieces[i].middle, round, items[i].place);
    }
    uint32_t most = is_of_points(b->family) ? GROUP_POINTS : GROUP_VERTICES;
    split_into_groups(items, count, most - most / 16, most, &b->ends);
    for (size_t i = 0; i < count; i++) sorted[i] = pieces[items[i].index];
    free(items);
    free(pieces);
    b->pieces = (array){sorted, count, .capacity = count};
    return !b->ends.out_of_memory;
}

/* Returns how many pieces it has. */
static size_t find_group(const builder *b, size_t group, const piece **first) {
    const size_t *ends = b->ends.items, start = group ? ends[group - 1] : 0;
    *first = (const piece *)b->pieces.items + start;
    return ends[group] - start;
}

static void claim_group(void *context, size_t group, uint32_t worker) {
    builder *b = context;
    const piece *pieces;
    adj_cluster c;
    if (!carries_on(b, 0, worker)) return;
    for (size_t i = 0, count = find_group(b, group, &pieces); i < count; i++) {
        read_piece(b->family, &pieces[i], &c);
        for (uint32_t k = 0; k < c.vertex_count; k++)
            __builtin_prefetch(slot_of(&b->sharing, c.vertices[k].position));
        for (uint32_t k = 0; k < c.vertex_count; k++)
            claim_position(&b->sharing, c.vertices[k].position, (uint32_t)group);
    }
}

/* With three slots for each point, about a quarter of a hole's border is taken to be shared. That
 * only puts it off until the next round, whose table has another size. */
static bool find_shared_positions(builder *b) {
    if (!b->family->is_alone || is_of_points(b->family)) return true;
    uint64_t slots = size_of_pieces(b->pieces.items, b->pieces.count) * 3 / 2 + 1;
    b->sharing.count = slots < INT32_MAX ? (uint32_t)slots : INT32_MAX;
    b->sharing.slots = calloc(b->sharing.count, sizeof *b->sharing.slots);
    if (b->sharing.slots) parallel_for(b->threads, b->ends.count, claim_group, b);
    return b->sharing.slots != NULL;
}

static void coarsen_group(void *context, size_t group, uint32_t worker) {
    const float most_length = 1e30f, least_length = 1e-30f; /* that floats can work with */
    builder *b = context;
    const piece *pieces;
    size_t count = find_group(b, group, &pieces);
    coarsened *out = &b->results[group];
    if (!carries_on(b, size_of_pieces(pieces, count), worker)) return;
    out->bounds = enclose_pieces(pieces, count);
    float farthest = out->bounds.radius +
                     fmaxf(glm_vec3_max(out->bounds.centre), -glm_vec3_min(out->bounds.centre));
    if (!(farthest < most_length && out->bounds.radius > least_length &&
          out->bounds.error < most_length))
        return;
    if (is_of_points(b->family))
        coarsen_points(b->family, pieces, count, out);
    else if (b->benches[worker] || (b->benches[worker] = make_workbench()))
        coarsen_triangles(b->family, pieces, count, &b->sharing, b->benches[worker], out);
    else
        out->pieces.out_of_memory = true;
    out->bounds.error = fminf(out->bounds.error, 2 * most_length);
    if (out->pieces.out_of_memory) b->has_failed = true;
}

/* Every member with a piece in the group gets a group with the same bounds, so all open together.
 */
static void record_replaced(builder *b, const piece *p, const error_sphere *s) {
    member_record *r = &b->records[p->member];
    adj_cluster_group *fresh =
        r->open_group == b->groups_made ? NULL : extend_array(&r->groups, 1, sizeof *fresh);
    if (fresh)
        *fresh = (adj_cluster_group){
            .centre = {s->centre[0], s->centre[1], s->centre[2]}, s->radius, .error = s->error};
    r->open_group = b->groups_made;
    uint32_t *number = extend_array(&r->replaced, 1, sizeof *number);
    if (!number || r->groups.out_of_memory) {
        b->has_failed = true;
        return;
    }
    *number = p->number;
    ((adj_cluster_group *)r->groups.items)[r->groups.count - 1].replaced_count++;
}

/* The record takes over the packed cluster. */
static void record_made(builder *b, piece *p, const error_sphere *s) {
    member_record *r = &b->records[p->member];
    void **packed = b->has_failed ? NULL : extend_array(&r->packed, 1, sizeof *packed);
    if (!packed) {
        free(p->packed);
        b->has_failed = true;
        return;
    }
    *packed = p->packed;
    p->number = r->cluster_count++;
    p->bounds = *s;
    ((adj_cluster_group *)r->groups.items)[r->groups.count - 1].made_count++;
}

/* A group that could not be made coarser leaves its pieces for the next round. */
static void take_results(builder *b) {
    array next = {0};
    for (size_t group = 0; group < b->ends.count; group++) {
        const piece *pieces;
        size_t count = find_group(b, group, &pieces);
        coarsened *result = &b->results[group];
        if (result->pieces.count) {
            b->groups_made++;
            for (size_t i = 0; i < count; i++) record_replaced(b, &pieces[i], &result->bounds);
            for (size_t i = 0; i < result->pieces.count; i++)
                record_made(b, (piece *)result->pieces.items + i, &result->bounds);
            pieces = result->pieces.items;
            count = result->pieces.count;
        }
        piece *room = extend_array(&next, count, sizeof *room);
        if (room) memcpy(room, pieces, count * sizeof *room);
        free(result->pieces.items);
    }
    free(b->pieces.items);
    b->pieces = next;
}

static bool run_round(builder *b, uint32_t round) {
    b->results = group_pieces(b, round) && find_shared_positions(b)
                     ? calloc(b->ends.count, sizeof *b->results)
                     : NULL;
    bool has_room = b->results != NULL;
    if (has_room) {
        parallel_for(b->threads, b->ends.count, coarsen_group, b);
        take_results(b);
    }
    free(b->results);
    free(b->sharing.slots);
    b->sharing.slots = NULL;
    return has_room && !b->has_failed && !b->pieces.out_of_memory;
}

static bool run_rounds(builder *b) {
    uint64_t size = size_of_pieces(b->pieces.items, b->pieces.count);
    for (uint32_t round = 0, poor_rounds = 0;
         size > COARSEST_SIZE && poor_rounds < MOST_POOR_ROUNDS; round++) {
        if (!run_round(b, round)) return false;
        uint64_t left = size_of_pieces(b->pieces.items, b->pieces.count);
        if (left == size && b->ends.count == 1) break;
        poor_rounds = 10 * left > 9 * size ? poor_rounds + 1 : 0;
        size = left;
    }
    return true;
}

static void hand_over_cluster(void *record, uint32_t index, adj_cluster *out) {
    void **packed = (void **)((member_record *)record)->packed.items + index;
    unpack_cluster(*packed, out);
    free(*packed);
    *packed = NULL;
}

static bool make_levels(const adj_mesh *mesh, member_record *r, adj_levels **out) {
    adj_cluster_group *groups = r->groups.items;
    const uint32_t *replaced = r->replaced.items;
    for (size_t i = 0; i < r->groups.count; replaced += groups[i++].replaced_count)
        groups[i].replaced = replaced;
    return !r->groups.count ||
           adj_levels_create(&(adj_levels_desc){mesh, groups, (uint32_t)r->groups.count,
                                                hand_over_cluster, .user = r},
                             out) == ADJ_OK;
}

static void free_record(member_record *r) {
    for (size_t i = 0; i < r->packed.count; i++) free(((void **)r->packed.items)[i]);
    free(r->packed.items);
    free(r->groups.items);
    free(r->replaced.items);
}

bool build_hierarchy(const family *f, work *w, uint32_t worker, uint32_t threads,
                     adj_levels **out) {
    builder b = {f, w, worker, threads, .records = calloc(f->count, sizeof *b.records)};
    if (!b.records) return false;
    bool is_built = list_exact_pieces(&b) && run_rounds(&b);
    for (uint32_t i = 0; i < threads; i++) free(b.benches[i]);
    free(b.pieces.items);
    free(b.ends.items);
    for (uint32_t i = 0; i < f->count; i++) {
        is_built = is_built && make_levels(f->members[i], &b.records[i], &out[i]);
        free_record(&b.records[i]);
    }
    free(b.records);
    return is_built;
}
