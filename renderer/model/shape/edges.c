#include "edges.h"

#include <assert.h>
#include <stdlib.h>

enum { MOST_SORTED_BY_INSERTION = 32 };

static int compare_wings(const void *first, const void *second) {
    const wing *a = first, *b = second;
    return a->end != b->end ? (a->end > b->end) - (a->end < b->end)
                            : (a->tip > b->tip) - (a->tip < b->tip);
}

static void sort_wings(wing *wings, size_t count) {
    if (count > MOST_SORTED_BY_INSERTION) qsort(wings, count, sizeof *wings, compare_wings);
    for (size_t i = 1; i < count; i++) {
        wing taken = wings[i];
        size_t place = i;
        for (; place > 0 && wings[place - 1].end > taken.end; place--)
            wings[place] = wings[place - 1];
        wings[place] = taken;
    }
}

/* A counting sort by the start. Afterwards each vertex's place is where its wings end. */
static bool file_wings(const surface *s, work *w, uint32_t *places, wing *wings) {
    for (size_t t = 0; t < s->triangle_count; t++) {
        const uint32_t *v = s->triangles[t];
        for (int k = 0; k < 3; k++) places[(v[k] < v[(k + 1) % 3] ? v[k] : v[(k + 1) % 3]) + 1]++;
    }
    for (size_t i = 0; i < s->vertex_count; i++) places[i + 1] += places[i];
    for (size_t t = 0; t < s->triangle_count; t++) {
        if (!step_on(w, t)) return false;
        for (int k = 0; k < 3; k++) {
            uint32_t from = s->triangles[t][k], to = s->triangles[t][(k + 1) % 3];
            wings[places[from < to ? from : to]++] =
                (wing){from < to ? to : from, s->triangles[t][(k + 2) % 3] & INT32_MAX, from > to};
        }
    }
    return true;
}

static bool visit_filed(const surface *s, work *w, const uint32_t *places, wing *wings,
                        edge_visitor *visit, void *context) {
    for (uint32_t start = 0, first = 0; start < s->vertex_count; start++) {
        if (!step_on(w, start)) return false;
        sort_wings(wings + first, places[start] - first);
        for (uint32_t end; first < places[start]; first = end) {
            for (end = first + 1; end < places[start] && wings[end].end == wings[first].end;) end++;
            visit(context, start, wings + first, end - first);
        }
    }
    return true;
}

bool visit_edges(const surface *s, work *w, edge_visitor *visit, void *context) {
    assert(s->triangles || !s->triangle_count);
    uint32_t *places = calloc(s->vertex_count + 1, sizeof *places);
    wing *wings = s->triangle_count < UINT32_MAX / 3
                      ? calloc(3 * s->triangle_count + 1, sizeof *wings)
                      : NULL;
    bool is_done = places && wings && file_wings(s, w, places, wings) &&
                   visit_filed(s, w, places, wings, visit, context);
    free(places);
    free(wings);
    return is_done;
}
