#include "set.h"

#include <stdlib.h>

static void *allocate(set *s, block **list, size_t bytes) {
    block *b = calloc(1, sizeof *b + bytes);
    if (!b) longjmp(s->out_of_memory, 1);
    b->next = *list;
    *list = b;
    return b->memory;
}

void *allocate_in_set(set *s, size_t count, size_t size) {
    return allocate(s, &s->kept, count * size);
}
void *allocate_while_building(set *s, size_t count, size_t size) {
    return allocate(s, &s->temporary, count * size);
}

node *new_node(set *s, node *parent) {
    node *n = *s->next_node = allocate_in_set(s, 1, sizeof *n);
    *n = (node){parent, .rest = {.rotation = {0, 0, 0, 1}, .scale = {1, 1, 1}}};
    s->next_node = &n->next;
    return n;
}

part *new_part(set *s) {
    return s->parts =
               memcpy(allocate_in_set(s, 1, sizeof(part)), &(part){.next = s->parts}, sizeof(part));
}

adj_material *new_material(set *s, const adj_material *model) {
    s->facts.material_count++;
    return memcpy(allocate_in_set(s, 1, sizeof *model), model, sizeof *model);
}

void add_painting(set *s, adj_map *map, painter *paint, uint32_t size, bool linear) {
    painting *p = s->paintings;
    while (p && p->paint != paint) p = p->next;
    if (!p) {
        p = allocate_in_set(s, 1, sizeof *p);
        *p = (painting){paint, NULL, size, linear, .next = s->paintings};
        s->paintings = p;
        s->facts.image_count++;
    }
    struct hanging *h = allocate_while_building(s, 1, sizeof *h);
    *h = (struct hanging){map, p->hangings};
    p->hangings = h;
}

void add_clamped_painting(set *s, adj_map *map, painter *paint, uint32_t size) {
    add_painting(s, map, paint, size, false);
    s->paintings->wrap = ADJ_WRAP_CLAMP;
}

void add_relief_painting(set *s, adj_material *m, adj_map *map, painter *paint,
                         painter *paint_normals, uint32_t size) {
    add_painting(s, map, paint, size, false);
    s->paintings->paint_normals = paint_normals;
    add_painting(s, &m->normal_map, paint, size, false);
}

adj_material *add_finish(set *s, finish f) {
    if (!s->noise) s->noise = allocate_while_building(s, 1, sizeof(noise_sheet));
    adj_material *m = new_material(
        s, &(adj_material){.metallic = 1,
                           .roughness = 1,
                           .alpha_mode = f.pattern == LEAVES ? ADJ_ALPHA_MASK : ADJ_ALPHA_OPAQUE,
                           .double_sided = f.pattern == LEAVES || f.pattern == CLOTH});
    coating *c = allocate_in_set(s, 1, sizeof *c);
    *c = (coating){f, m, .next = s->coatings};
    s->coatings = c;
    s->facts.image_count += COUNT_OF(c->textures);
    return m;
}

void rest_set(set *s) {
    for (node *n = s->nodes; n; n = n->next) n->now = n->rest;
}

static double world_coordinate(const node *n, const double point[3], int k) {
    return n->world_place[k] + n->world_axes[0][k] * point[0] + n->world_axes[1][k] * point[1] +
           n->world_axes[2][k] * point[2];
}

static void place_node(node *n) {
    static const node world = {.world_axes = GLM_MAT3_IDENTITY_INIT};
    const node *parent = n->parent ? n->parent : &world;
    mat3 axes;
    axes_of_rotation(n->now.rotation, axes);
    for (int k = 0; k < 3; k++) {
        glm_vec3_scale(axes[k], n->now.scale[k], axes[k]);
        n->world_place[k] = world_coordinate(parent, n->now.translation, k);
    }
    glm_mat3_mul((vec3 *)parent->world_axes, n->axes ? (vec3 *)n->axes : axes, n->world_axes);
}

static void world_matrix(const node *n, mat4 out) {
    glm_translate_make(
        out, (vec3){(float)n->world_place[0], (float)n->world_place[1], (float)n->world_place[2]});
    glm_mat4_ins3((vec3 *)n->world_axes, out);
}

void place_set(set *s) {
    adj_draw *draw = s->draws;
    for (node *n = s->nodes; n; n = n->next) place_node(n);
    for (const node *n = s->nodes; n; n = n->next) {
        if (!n->part) continue;
        mat4 matrix;
        *draw = (adj_draw){n->part->mesh,
                           n->part->material,
                           .joints = (const float *)n->joint_matrices,
                           .morph_weights = n->weights,
                           .joint_count = n->skin ? n->skin->joint_count : 0,
                           .casts_no_shadow = n->part->casts_no_shadow,
                           .moves = n->moves,
                           .levels = s->has_levels ? n->part->levels : NULL};
        world_matrix(n, matrix);
        memcpy(draw->transform, matrix, sizeof matrix);
        if (n->skin) {
            for (uint32_t i = 0; i < n->skin->joint_count; i++) {
                world_matrix(n->skin->joints[i], matrix);
                multiply_matrices(matrix, n->skin->inverse_binds[i], n->joint_matrices[i]);
            }
        }
        draw++;
    }
}

void mark_moving_nodes(set *s, const adj_draw *before) {
    const adj_draw *now = s->draws;
    for (node *n = s->nodes; n; n = n->next) {
        if (!n->part) continue;
        n->moves |= n->skin || n->weights;
        for (int i = 0; i < 16; i++) n->moves |= now->transform[i] != before->transform[i];
        now++;
        before++;
    }
}

static void add_to_box(adj_model_facts *f, const node *n, const float *point) {
    for (int k = 0; k < 3; k++) {
        double x = world_coordinate(n, (double[]){point[0], point[1], point[2]}, k);
        f->low[k] = fmin(f->low[k], x);
        f->high[k] = fmax(f->high[k], x);
    }
}

void measure_set(set *s) {
    adj_model_facts *f = &s->facts;
    for (int k = 0; k < 3; k++) f->high[k] = -(f->low[k] = INFINITY);
    for (const node *n = s->nodes; n; n = n->next) {
        if (!n->part) continue;
        const adj_mesh_desc *g = &n->part->geometry;
        const float *hull = n->part->hull ? *n->part->hull : g->positions;
        for (size_t i = 0; i < (n->part->hull ? n->part->hull_count : g->vertex_count); i++)
            add_to_box(f, n, hull + 3 * i);
        f->vertices += g->vertex_count;
        if (g->topology == ADJ_SPLATS)
            f->points = f->splats += g->vertex_count;
        else
            f->triangles += (g->indices ? g->index_count : g->vertex_count) / 3;
    }
}
