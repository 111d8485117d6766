#include "shapes.h"

#include <stdlib.h>

void clear_shape_lines(shape_lines *lines) {
    free_creases(&lines->creases);
    adj_mesh_destroy(lines->sharp);
    *lines = (shape_lines){0};
}

static void clear_shape(shape *s) {
    free_surface(&s->surface);
    free(s->posed);
    for (size_t i = 0; i < COUNT_OF(s->lines); i++) clear_shape_lines(&s->lines[i]);
    *s = (shape){0};
}

void release_shapes(shape_table *t) {
    for (size_t i = 0; i < t->slot_count; i++) clear_shape(&t->slots[i]);
    free(t->slots);
    *t = (shape_table){.work = t->work};
}

/* The table never learns that a mesh is gone, so it starts afresh when it might fill up. */
bool prepare_shapes(shape_table *t, uint64_t stamp, uint32_t draw_count) {
    if (t->stamp == stamp && t->used + draw_count < t->slot_count) return true;
    release_shapes(t);
    size_t count = 3 * (size_t)draw_count + 64;
    shape *slots = calloc(count, sizeof *slots);
    *t = (shape_table){slots, slots ? count : 0, .stamp = stamp, t->work};
    return slots != NULL;
}

shape *shape_of(shape_table *t, const adj_mesh *mesh) {
    size_t slot = (size_t)(((uintptr_t)mesh * UINT64_C(0x9e3779b97f4a7c15)) >> 32) % t->slot_count;
    while (t->slots[slot].mesh && t->slots[slot].mesh != mesh) slot = (slot + 1) % t->slot_count;
    shape *s = &t->slots[slot];
    uint64_t version = adj_mesh_describe(mesh).version;
    if (s->mesh && s->version == version) return s;
    t->used += !s->mesh;
    clear_shape(s);
    s->mesh = mesh;
    if (!read_surface(&(adj_draw){.mesh = mesh}, t->work, &s->surface)) return NULL;
    s->version = version;
    return s;
}

const vec3 *positions_in(const adj_draw *draw, shape *s) {
    if (!is_deformed(draw)) return s->surface.positions;
    if (!s->posed) s->posed = calloc(s->surface.vertex_count + 1, sizeof *s->posed);
    return s->posed && adj_mesh_read(draw, (float *)s->posed, NULL) == ADJ_OK ? s->posed : NULL;
}
