/* In: an indexed mesh. Out: its primitives, ordered into compact runs that each fit a cluster.
 *
 * A k-d split of the primitives' centres. Large ranges are cut at the middle of their box, in one
 * pass. Small ones are cut by count, into shares that will fill whole clusters. */
#include "partition.h"

#include "core/base/platform.h"
#include "core/base/scalar.h"

#include <float.h>
#include <string.h>

enum {
    SMALL_RANGE = 1024, /* few enough corners for a vertex_set */
    MAX_TASKS = 64,
    PLACE_BATCH = 1 << 14
};

typedef struct range {
    uint32_t start, count;
} range;

typedef struct splitter {
    const adj_mesh_desc *desc;
    placed_primitive *order;
    uint8_t *begins_cluster;
    range tasks[2 * MAX_TASKS]; /* a binary heap: the halves of task i are 2i and 2i + 1 */
    uint32_t first_task;
} splitter;

void adj_vertex_set_clear(vertex_set *set, uint32_t most_corners) {
    uint32_t slots = 64;
    while (slots < 2 * most_corners) slots *= 2;
    set->count = 0;
    set->mask = slots - 1;
    memset(set->vertices, 0xff, slots * sizeof set->vertices[0]);
}

uint32_t adj_vertex_set_number(vertex_set *set, uint32_t vertex) {
    uint32_t slot = vertex * 2654435761U >> 16 & set->mask;
    while (set->vertices[slot] != vertex) {
        if (set->vertices[slot] == ADJ_NONE) {
            set->vertices[slot] = vertex;
            set->numbers[slot] = (uint16_t)set->count++;
            break;
        }
        slot = (slot + 1) & set->mask;
    }
    return set->numbers[slot];
}

static void place_primitives(void *context, uint32_t batch, uint32_t worker) {
    (void)worker;
    const splitter *s = context;
    uint32_t corners = kind_of(s->desc).corners, first = batch * PLACE_BATCH;
    uint32_t end = first + min_u(PLACE_BATCH, primitive_count(s->desc) - first);
    size_t stride = s->desc->homogeneous ? 4 : 3;
    for (uint32_t i = first; i < end; i++) {
        placed_primitive placed = {.primitive = i};
        for (uint32_t corner = 0; corner < corners; corner++) {
            const float *p = s->desc->positions + stride * source_vertex(s->desc, i, corner);
            for (int axis = 0; axis < 3; axis++) placed.centre[axis] += p[axis] / 4;
        }
        for (int axis = 0; axis < 3; axis++)
            if (!isfinite(placed.centre[axis])) placed.centre[axis] = 0;
        s->order[i] = placed;
    }
}

static int longest_axis(const placed_primitive *items, uint32_t count, float *middle) {
    float low[3] = {FLT_MAX, FLT_MAX, FLT_MAX}, high[3] = {-FLT_MAX, -FLT_MAX, -FLT_MAX};
    for (uint32_t i = 0; i < count; i += 1 + count / 256) { /* a sample is enough */
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = min_f(low[axis], items[i].centre[axis]);
            high[axis] = max_f(high[axis], items[i].centre[axis]);
        }
    }
    int best = 0;
    for (int axis = 1; axis < 3; axis++)
        if (high[axis] - low[axis] > high[best] - low[best]) best = axis;
    *middle = low[best] / 2 + high[best] / 2;
    return best;
}

/* Moves the items below `pivot` to the front, without branching, and counts them. */
static uint32_t move_below(placed_primitive *items, uint32_t count, int axis, float pivot) {
    uint32_t below = 0;
    for (uint32_t i = 0; i < count; i++) {
        bool is_below = items[i].centre[axis] < pivot;
        placed_primitive item = items[i];
        items[i] = items[below];
        items[below] = item;
        below += is_below;
    }
    return below;
}

/* Quickselect: moves the `wanted` lowest items to the front. */
static void move_lowest(placed_primitive *items, uint32_t count, int axis, uint32_t wanted) {
    for (int tries = 0; tries < 40 && wanted > 0 && wanted < count; tries++) {
        float pivot = items[(uint64_t)count * (uint32_t)(tries * 37 % 64) / 64].centre[axis];
        uint32_t below = move_below(items, count, axis, pivot);
        if (below == 0) below = move_below(items, count, axis, nextafterf(pivot, INFINITY));
        if (below == count) return;
        if (below > wanted) {
            count = below;
        } else {
            items += below;
            count -= below;
            wanted -= below;
        }
    }
}

/* A lopsided cut falls back to the median, which bounds the depth of the recursion. */
static uint32_t cut_large(placed_primitive *items, uint32_t count) {
    float middle;
    int axis = longest_axis(items, count, &middle);
    uint32_t below = move_below(items, count, axis, middle);
    if (below > count / 8 && count - below > count / 8) return below;
    move_lowest(items, count, axis, count / 2);
    return count / 2;
}

/* How many clusters a small range should become. */
static uint32_t clusters_needed(const splitter *s, range r, vertex_set *set) {
    uint32_t corners = kind_of(s->desc).corners;
    if (corners == 1) return divide_up(r.count, CLUSTER_VERTICES);
    uint32_t capacity = corners == 3 ? CLUSTER_TRIANGLES : CLUSTER_TRIANGLES / 2;
    adj_vertex_set_clear(set, r.count * corners);
    for (uint32_t i = r.start; i < r.start + r.count; i++)
        for (uint32_t corner = 0; corner < corners; corner++)
            adj_vertex_set_number(set, source_vertex(s->desc, s->order[i].primitive, corner));
    if (set->count <= CLUSTER_VERTICES && r.count <= capacity) return 1;

    /* Each cut duplicates the vertices along it. In a welded surface a cluster then holds about 76
     * triangles; unshared vertices cost nothing extra. */
    if (set->count == r.count * corners)
        return divide_up(r.count, CLUSTER_VERTICES / max_u(corners, 1));
    uint32_t by_count = divide_up(r.count, min_u(capacity, 76));
    return max_u(2, max_u(by_count, divide_up(set->count, CLUSTER_VERTICES - 8)));
}

/* `shares` is how many clusters the range is expected to make, or 0 if that is not known yet. */
static void split(const splitter *s, range r, uint32_t shares, vertex_set *set) {
    placed_primitive *items = s->order + r.start;
    uint32_t below;
    if (r.count > SMALL_RANGE) {
        below = cut_large(items, r.count);
    } else {
        if (shares <= 1) shares = clusters_needed(s, r, set);
        if (shares == 1) {
            s->begins_cluster[r.start] = 1;
            return;
        }
        float middle;
        below = r.count * (shares / 2) / shares;
        move_lowest(items, r.count, longest_axis(items, r.count, &middle), below);
    }
    split(s, (range){r.start, below}, shares / 2, set);
    split(s, (range){r.start + below, r.count - below}, shares - shares / 2, set);
}

static void halve_task(void *context, uint32_t index, uint32_t worker) {
    (void)worker;
    splitter *s = context;
    size_t task = s->first_task + index;
    range r = s->tasks[task];
    uint32_t below = r.count > SMALL_RANGE ? cut_large(s->order + r.start, r.count) : r.count;
    s->tasks[2 * task] = (range){r.start, below};
    s->tasks[2 * task + 1] = (range){r.start + below, r.count - below};
}

static void finish_task(void *context, uint32_t index, uint32_t worker) {
    (void)worker;
    const splitter *s = context;
    vertex_set set;
    if (s->tasks[MAX_TASKS + index].count) split(s, s->tasks[MAX_TASKS + index], 0, &set);
}

static bool list_starts(const uint8_t *begins_cluster, uint32_t count, partition *out) {
    for (uint32_t i = 0; i < count; i++) out->cluster_count += begins_cluster[i];
    out->starts = adj_allocate((size_t)out->cluster_count + 1, sizeof *out->starts);
    if (!out->starts) return false;
    uint32_t *next = out->starts;
    for (uint32_t i = 0; i < count; i++)
        if (begins_cluster[i]) *next++ = i;
    *next = count;
    return true;
}

bool adj_partition(const adj_mesh_desc *desc, pool *workers, partition *out) {
    uint32_t count = primitive_count(desc);
    *out = (partition){.order = adj_allocate(count, sizeof *out->order)};
    splitter s = {desc, out->order, adj_allocate(count, 1), .tasks[1] = {0, count}};
    bool ok = s.order && s.begins_cluster;
    if (ok) {
        memset(s.begins_cluster, 0, count);
        adj_pool_run(workers, divide_up(count, PLACE_BATCH), place_primitives, &s);
        for (s.first_task = 1; s.first_task < MAX_TASKS; s.first_task *= 2)
            adj_pool_run(workers, s.first_task, halve_task, &s);
        adj_pool_run(workers, MAX_TASKS, finish_task, &s);
        ok = list_starts(s.begins_cluster, count, out);
    }
    adj_free(s.begins_cluster);
    return ok;
}

void adj_partition_free(partition *p) {
    adj_free(p->order);
    adj_free(p->starts);
    *p = (partition){0};
}
