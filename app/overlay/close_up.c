#include "close_up.h"

#include <stdlib.h>

/* A point or a line is two triangles with one id. */
enum { TRIANGLES_AN_ID = 2 };

static size_t sample_total(const close_up *c) {
    return (size_t)c->hook.width * c->hook.height * c->samples;
}

bool begin_close_up(close_up *c, rect pixels, uint32_t samples) {
    *c = (close_up){.hook = {(uint32_t)pixels.x, (uint32_t)pixels.y, (uint32_t)pixels.width,
                             .height = (uint32_t)pixels.height},
                    .samples = samples};
    c->hook.owners = malloc(sample_total(c) * sizeof *c->hook.owners);
    return c->hook.owners != NULL;
}

void end_close_up(close_up *c) {
    free(c->hook.owners);
    free(c->sorted_ids);
    free(c->triangles);
    *c = (close_up){0};
}

adj_id owner_at(const close_up *c, int x, int y, uint32_t sample) {
    return c->hook
        .owners[(((uint32_t)y - c->hook.y) * (size_t)c->hook.width + (uint32_t)x - c->hook.x) *
                    c->samples +
                sample];
}

static uint64_t key_of(adj_id id) { return (uint64_t)id.draw << 32 | id.triangle; }

static int compare_keys(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

static void sort_owners(close_up *c) {
    c->sorted_ids = malloc(sample_total(c) * sizeof *c->sorted_ids);
    if (!c->sorted_ids) return;
    size_t count = 0;
    for (size_t i = 0; i < sample_total(c); i++)
        if (!count || c->sorted_ids[count - 1] != key_of(c->hook.owners[i]))
            c->sorted_ids[count++] = key_of(c->hook.owners[i]);
    qsort(c->sorted_ids, count, sizeof *c->sorted_ids, compare_keys);
    for (size_t i = 0; i < count; i++)
        if (!i || c->sorted_ids[i] != c->sorted_ids[i - 1])
            c->sorted_ids[c->id_count++] = c->sorted_ids[i];
    c->triangles = malloc((TRIANGLES_AN_ID * c->id_count + 1) * sizeof *c->triangles);
}

void offer_triangle(close_up *c, adj_id id, const double matrix[3][3]) {
    if (!c->sorted_ids) sort_owners(c);
    uint64_t key = key_of(id);
    if (!c->triangles || c->triangle_count == TRIANGLES_AN_ID * c->id_count ||
        !bsearch(&key, c->sorted_ids, c->id_count, sizeof key, compare_keys))
        return;
    owning_triangle *t = &c->triangles[c->triangle_count++];
    t->id = id;
    for (int i = 0; i < 9; i++) t->corners[i / 3][i % 3] = matrix[i % 3][i / 3];
}

static int compare_triangles(const void *a, const void *b) {
    const owning_triangle *first = a, *second = b;
    int order = compare_keys(&(uint64_t){key_of(first->id)}, &(uint64_t){key_of(second->id)});
    for (int i = 0; i < 9 && !order; i++) {
        double difference = first->corners[i / 3][i % 3] - second->corners[i / 3][i % 3];
        order = (difference > 0) - (difference < 0);
    }
    return order;
}

void sort_triangles(close_up *c) {
    if (c->triangles)
        qsort(c->triangles, c->triangle_count, sizeof *c->triangles, compare_triangles);
}
