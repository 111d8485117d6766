#include "sources.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

typedef struct source {
    const void *made;
    adj_mesh_desc mesh;
    adj_texture_desc texture;
    struct source *next;
} source;

static _Atomic(source *) sources;

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) abort();
    return memory;
}

static void *copy(const void *from, size_t count, size_t size) {
    return from ? memcpy(allocate(count, size), from, count * size) : NULL;
}

static void remember(source model) {
    source *s = copy(&model, 1, sizeof model);
    s->next = atomic_exchange(&sources, s);
}

static const source *source_of(const void *made) {
    const source *s = sources;
    while (s->made != made) s = s->next;
    return s;
}

const adj_mesh_desc *source_of_mesh(const adj_mesh *mesh) { return &source_of(mesh)->mesh; }
adj_texture_desc source_of_map(const adj_material *m, const adj_map *map) {
    adj_texture_desc t = source_of(map->texture)->texture;
    const uint8_t *data = map == &m->normal_map               ? t.normal_pixels
                          : map == &m->metallic_roughness_map ? t.metallic_roughness_pixels
                          : map == &m->occlusion_map          ? t.occlusion_pixels
                                                              : NULL;
    if (data) t.pixels = data;
    t.linear |= data != NULL;
    return t;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
adj_status __real_adj_mesh_create(const adj_mesh_desc *desc, adj_mesh **mesh);
adj_status __real_adj_texture_create(const adj_texture_desc *desc, adj_texture **texture);

adj_status __wrap_adj_mesh_create(const adj_mesh_desc *desc, adj_mesh **mesh) {
    adj_status status = __real_adj_mesh_create(desc, mesh);
    adj_mesh_desc g = *desc;
    size_t n = g.vertex_count;
    g.positions = copy(g.positions, n, 3 * sizeof(float));
    g.normals = copy(g.normals, n, 3 * sizeof(float));
    g.tangents = copy(g.tangents, n, 4 * sizeof(float));
    g.uvs[0] = copy(g.uvs[0], n, 2 * sizeof(float));
    g.colours = copy(g.colours, n, 4 * sizeof(float));
    g.joints = copy(g.joints, n * g.influences, sizeof(uint16_t));
    g.weights = copy(g.weights, n * g.influences, sizeof(float));
    g.indices = copy(g.indices, g.index_count, sizeof(uint32_t));
    if (g.splats) {
        adj_splats s = *g.splats;
        s.scales = copy(s.scales, n, 3 * sizeof(float));
        s.rotations = copy(s.rotations, n, 4 * sizeof(float));
        s.colours = copy(s.colours, n, 4 * sizeof(float));
        s.harmonics = copy(s.harmonics, n * s.degree * (s.degree + 2), 3 * sizeof(float));
        g.splats = copy(&s, 1, sizeof s);
    }
    remember((source){*mesh, .mesh = g});
    return status;
}

adj_status __wrap_adj_texture_create(const adj_texture_desc *desc, adj_texture **texture) {
    adj_status status = __real_adj_texture_create(desc, texture);
    adj_texture_desc t = *desc;
    const uint8_t **arrays[] = {&t.pixels, &t.normal_pixels, &t.metallic_roughness_pixels,
                                &t.occlusion_pixels};
    for (size_t i = 0; i < 4; i++) *arrays[i] = copy(*arrays[i], (size_t)t.width * t.height, 4);
    remember((source){*texture, .texture = t});
    return status;
}
/* NOLINTEND(bugprone-reserved-identifier) */
