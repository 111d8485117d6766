/* The peer's shaders, which do what Adjugate's do. */
#ifndef BENCH_SHADERS_H
#define BENCH_SHADERS_H

#include "support/gl.h"

enum { PEER_MAPS = 5, FIRST_JOINT = 32 };

static inline const adj_map *peer_map(const adj_material *m, int slot) {
    return (const adj_map *[]){&m->base_colour_map, &m->normal_map, &m->metallic_roughness_map,
                               &m->occlusion_map, &m->emissive_map}[slot];
}

/* The least that such a draw needs. */
GLuint program_for(const adj_frame *frame, const adj_mesh_desc *g, const adj_material *m);

/* Adjugate's own filtered maps, so that both do the same lookups. */
void upload_environment(const adj_environment *e);
void set_lighting(const adj_frame *frame, const adj_material *m, const float model[16]);

#endif
