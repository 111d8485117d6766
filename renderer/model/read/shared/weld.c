#include "weld.h"

#include <meshoptimizer.h>
#include <stdlib.h>

void weld(loader *l, adj_mesh_desc *g) {
    if (g->indices || g->topology != ADJ_TRIANGLES || g->influences || g->morph_target_count ||
        !g->vertex_count || (l->request.facts_only && !l->request.measurable))
        return;
    const void *arrays[] = {g->positions, g->normals, g->tangents,    g->uvs[0],
                            g->uvs[1],    g->colours, g->srgb_colours};
    const size_t widths[] = {3, 3, 4, 2, 2, 4, 1};
    struct meshopt_Stream streams[COUNT_OF(arrays)];
    size_t stream_count = 0, corners = g->vertex_count;
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        if (arrays[i])
            streams[stream_count++] =
                (struct meshopt_Stream){arrays[i], 4 * widths[i], 4 * widths[i]};

    uint32_t *indices = allocate_temporary(l, corners, sizeof *indices);
    /* meshoptimizer aborts if it cannot have its hash table, so see that there is room first. */
    arena_drop(&l->temporary, allocate_temporary(l, corners, 3 * sizeof(uint32_t)));
    size_t vertices =
        meshopt_generateVertexRemapMulti(indices, NULL, corners, corners, streams, stream_count);
    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        if (!arrays[i]) continue;
        float *welded = allocate_temporary(l, vertices, 4 * widths[i]);
        meshopt_remapVertexBuffer(welded, arrays[i], corners, 4 * widths[i], indices);
        arrays[i] = welded;
    }
    *g = (adj_mesh_desc){arrays[0], arrays[1],
                         arrays[2], {arrays[3], arrays[4]},
                         arrays[5], .srgb_colours = arrays[6]};
    g->indices = indices;
    g->index_count = (uint32_t)corners;
    g->vertex_count = (uint32_t)vertices;
}
