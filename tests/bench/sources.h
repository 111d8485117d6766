/* What each mesh and texture was made from. The linker sends their creation through here, so the
 * product need not keep their arrays for a peer's sake. */
#ifndef BENCH_SOURCES_H
#define BENCH_SOURCES_H

#include <adjugate.h>

const adj_mesh_desc *source_of_mesh(const adj_mesh *mesh);
/* One of the material's maps, as a texture on its own. */
adj_texture_desc source_of_map(const adj_material *m, const adj_map *map);

/* Zeroed. It aborts without memory. */
void *allocate(size_t count, size_t size);

#endif
