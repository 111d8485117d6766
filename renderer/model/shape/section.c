#include "section.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static double distance_from(const double plane[4], const vec3 point) {
    return plane[0] * point[0] + plane[1] * point[1] + plane[2] * point[2] + plane[3];
}

/* Always from the kept end, so that the two triangles of an edge get the same point. */
static void find_crossing(const vec3 kept, const vec3 cut, const double plane[4], double level,
                          const float transform[16], vec3 out) {
    double from = distance_from(plane, kept), placed[3];
    double share = fmin((from - level) / (from - distance_from(plane, cut)), 1);
    for (int k = 0; k < 3; k++) out[k] = (float)(kept[k] + share * ((double)cut[k] - kept[k]));
    transform_point(transform, out, placed);
    for (int k = 0; k < 3; k++) out[k] = (float)placed[k];
}

void slice_surface(const surface *s, const vec3 *positions, const double plane[4], double level,
                   const float transform[16], array *segments) {
    assert(positions || !s->vertex_count);
    uint8_t *kept = malloc(s->vertex_count + 1);
    segments->out_of_memory |= !kept;
    if (!kept) return;
    bool mirrored = is_mirrored(transform);
    for (size_t i = 0; i < s->vertex_count; i++) kept[i] = distance_from(plane, positions[i]) > 0;
    for (size_t t = 0; t < s->triangle_count; t++) {
        const uint32_t *v = s->triangles[t];
        if (kept[v[0]] == kept[v[1]] && kept[v[1]] == kept[v[2]]) continue;
        vec3 *ends = extend_array(segments, 1, sizeof(segment));
        if (!ends) break;
        for (int k = 0; k < 3; k++) {
            uint32_t from = v[k], to = v[(k + 1) % 3];
            if (kept[from] != kept[to])
                find_crossing(positions[kept[from] ? from : to], positions[kept[from] ? to : from],
                              plane, level, transform, ends[kept[from] != mirrored]);
        }
    }
    free(kept);
}

/* The segments at each point, as lists through their ends. End e is of segment e / 2, and leaves
 * the point if it is even. */
typedef struct junctions {
    uint32_t *points;       /* of each end */
    uint32_t *first, *next; /* one more than an end; by point, and by end */
    uint32_t (*counts)[2];  /* by point: how many leave, and how many arrive */
    uint32_t *stack;
    bool *dropped; /* by segment */
} junctions;

/* A point with no way in or no way out is on no loop, nor is any segment that touches it. */
static void drop_dead_ends(const junctions *j, size_t ends) {
    size_t waiting = 0;
    for (uint32_t e = 0; e < ends; e++) {
        uint32_t point = j->points[e];
        j->dropped[e / 2] = j->points[e & ~1U] == j->points[e | 1] || point == ADJ_NONE ||
                            j->points[e ^ 1] == ADJ_NONE;
        if (j->dropped[e / 2]) continue;
        j->next[e] = j->first[point];
        j->first[point] = e + 1;
        j->counts[point][e % 2]++;
    }
    for (uint32_t point = 0; point < ends; point++)
        if (!j->counts[point][0] != !j->counts[point][1]) j->stack[waiting++] = point;
    while (waiting) {
        for (uint32_t e = j->first[j->stack[--waiting]]; e--; e = j->next[e]) {
            if (j->dropped[e / 2]) continue;
            j->dropped[e / 2] = true;
            if (--j->counts[j->points[e ^ 1]][(e ^ 1) % 2] == 0)
                j->stack[waiting++] = j->points[e ^ 1];
        }
    }
}

void keep_loops(array *segments, array *loose) {
    vec3 *ends = segments->items;
    size_t count = 2 * segments->count, kept = 0;
    if (!count) return;
    junctions j = {weld_points(ends, count, NULL),     calloc(count, sizeof *j.first),
                   calloc(count, sizeof *j.next),      calloc(count, sizeof *j.counts),
                   calloc(2 * count, sizeof *j.stack), calloc(count, sizeof *j.dropped)};
    bool has_room = j.points && j.first && j.next && j.counts && j.stack && j.dropped;
    if (has_room) drop_dead_ends(&j, count);
    if (has_room)
        for (size_t e = 0; e < count; e++)
            if (j.points[e] != ADJ_NONE) glm_vec3_copy(ends[j.points[e]], ends[e]);
    if (has_room) {
        for (size_t i = 0; i < segments->count; i++) {
            void *to = !j.dropped[i] ? ends[2 * kept++] : extend_array(loose, 1, sizeof(segment));
            if (to) memmove(to, ends[2 * i], sizeof(segment));
        }
    }
    segments->count = kept;
    segments->out_of_memory |= !has_room;
    void *scratch[] = {j.points, j.first, j.next, j.counts, j.stack, j.dropped};
    for (size_t i = 0; i < COUNT_OF(scratch); i++) free(scratch[i]);
}
