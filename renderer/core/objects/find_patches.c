/* Union-find with path halving. A vertex's parent always comes before it. */
#include "find_patches.h"

#include "core/base/platform.h"
#include "core/base/scalar.h"

static uint32_t find_root(uint32_t *parents, uint32_t vertex) {
    while (parents[vertex] != vertex) vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
}

uint32_t *adj_find_patches(const adj_mesh_desc *d) {
    uint32_t *parents = adj_allocate(d->vertex_count, sizeof *parents);
    if (!parents) return NULL;
    for (uint32_t i = 0; i < d->vertex_count; i++) parents[i] = i;
    for (const uint32_t *corners = d->indices; corners < d->indices + d->index_count;
         corners += 3) {
        uint32_t a = find_root(parents, corners[0]), b = find_root(parents, corners[1]),
                 c = find_root(parents, corners[2]);
        parents[a] = parents[b] = parents[c] = min_u(min_u(a, b), c);
    }
    for (uint32_t i = 0; i < d->vertex_count; i++) parents[i] = parents[parents[i]];
    return parents;
}
