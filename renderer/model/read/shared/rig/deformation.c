#include "deformation.h"

#include <stdlib.h>

enum { MOST_INFLUENCES = 16 };

static size_t source_of(const part *p, size_t vertex) {
    return p->sources ? p->sources[vertex] : vertex;
}

static int by_position_and_weight(const void *a, const void *b) {
    const influence *x = a, *y = b;
    if (x->position != y->position) return x->position < y->position ? -1 : 1;
    return x->weight != y->weight ? (x->weight > y->weight ? -1 : 1)
                                  : (x->joint > y->joint) - (x->joint < y->joint);
}

/* Those of position i are from starts[i] to starts[i + 1], the strongest first. */
static void weigh_part(loader *l, part *p, const influence *sorted, const uint32_t *starts,
                       uint32_t spare_joint) {
    adj_mesh_desc *g = &p->geometry;
    g->influences = 1;
    for (size_t v = 0; v < g->vertex_count; v++) {
        uint32_t count = starts[source_of(p, v) + 1] - starts[source_of(p, v)];
        if (count > g->influences)
            g->influences = count < MOST_INFLUENCES ? count : MOST_INFLUENCES;
    }
    uint16_t *joints = allocate_temporary(l, g->vertex_count, g->influences * sizeof *joints);
    float *weights = allocate_temporary(l, g->vertex_count, g->influences * sizeof *weights);
    g->joints = joints;
    g->weights = weights;
    for (size_t v = 0; v < g->vertex_count;
         v++, joints += g->influences, weights += g->influences) {
        uint32_t first = starts[source_of(p, v)], count = starts[source_of(p, v) + 1] - first;
        double sum = 0;
        if (count > g->influences) count = g->influences;
        for (uint32_t k = 0; k < count; k++) sum += sorted[first + k].weight;
        joints[0] = (uint16_t)spare_joint;
        weights[0] = 1;
        for (uint32_t k = 0; k < count; k++) {
            joints[k] = (uint16_t)sorted[first + k].joint;
            weights[k] = (float)(sorted[first + k].weight / sum);
        }
    }
}

static const skin *make_skin(loader *l, const list *bones) {
    skin *s = allocate_in_scene(l, 1, sizeof *s);
    *s = (skin){(uint32_t)bones->count, allocate_in_scene(l, bones->count, sizeof(node *)),
                allocate_in_scene(l, bones->count, sizeof(mat4))};
    for (size_t i = 0; i < bones->count; i++) {
        const bone *b = (const bone *)bones->items + i;
        s->joints[i] = b->node;
        to_floats(b->inverse_bind, s->inverse_binds[i]);
    }
    return s;
}

/* A skinned part is not moved to its centre afterwards, so its soup's origin must be zero. */
void skin_node(loader *l, node *n, size_t position_count, const list *influences,
               const list *bones) {
    if (bones->count > UINT16_MAX)
        refuse(l, "a skin has more than the limit of %d joints", UINT16_MAX);
    influence *sorted = influences->items;
    uint32_t *starts = allocate_temporary(l, position_count + 1, sizeof *starts);
    size_t kept = 0;
    for (size_t i = 0; i < influences->count; i++)
        if (sorted[i].position < position_count && sorted[i].joint < bones->count &&
            sorted[i].weight > 0)
            sorted[kept++] = sorted[i];
    if (!kept) return;
    qsort(sorted, kept, sizeof *sorted, by_position_and_weight);
    for (size_t i = 0; i < kept; i++) starts[sorted[i].position + 1]++;
    for (size_t i = 0; i < position_count; i++) starts[i + 1] += starts[i];
    for (uint32_t i = 0; i < n->part_count; i++)
        weigh_part(l, &n->parts[i], sorted, starts, (uint32_t)bones->count - 1);
    n->skin = make_skin(l, bones);
    n->first_joint = claim_places(l, &l->scene->joint_count, n->skin->joint_count, sizeof(mat4));
}

/* `of_position` has the shape's shift for each position that it moves. */
static void fill_target(loader *l, const part *p, const shift *const *of_position,
                        adj_morph_target *out) {
    size_t count = p->geometry.vertex_count;
    vec3 *offsets = NULL, *normals = NULL;
    allow_for_morph_targets(l, count, 6);
    spend(l, count, 6 * sizeof(float)); /* in its clusters */
    for (size_t v = 0; v < count; v++) {
        const shift *s = of_position[source_of(p, v)];
        if (!s) continue;
        if (!offsets) offsets = allocate_temporary(l, count, sizeof *offsets);
        glm_vec3_copy((float *)s->offset, offsets[v]);
        if (!p->geometry.normals || glm_vec3_norm2((float *)s->normal_offset) == 0) continue;
        if (!normals) normals = allocate_temporary(l, count, sizeof *normals);
        glm_vec3_copy((float *)s->normal_offset, normals[v]);
    }
    *out = (adj_morph_target){(float *)offsets, .normals = (float *)normals};
}

void morph_node(loader *l, node *n, size_t position_count, const list *shapes) {
    if (!shapes->count || !n->part_count) return;
    if (shapes->count > MAX_MORPH_TARGETS)
        refuse(l, "a mesh has more than the limit of %d blend shapes", MAX_MORPH_TARGETS);
    const shift **of_position = allocate_temporary(l, position_count, sizeof(shift *));
    adj_morph_target *targets =
        allocate_temporary(l, n->part_count, shapes->count * sizeof *targets);
    float *rest = allocate_in_scene(l, shapes->count, sizeof *rest);
    for (size_t i = 0; i < shapes->count; i++) {
        const blend_shape *shape = (const blend_shape *)shapes->items + i;
        const shift *shifts = shape->shifts.items;
        rest[i] = shape->rest_weight;
        for (size_t k = 0; k < shape->shifts.count; k++)
            if (shifts[k].position < position_count) of_position[shifts[k].position] = &shifts[k];
        for (uint32_t k = 0; k < n->part_count; k++)
            fill_target(l, &n->parts[k], of_position, &targets[k * shapes->count + i]);
        for (size_t k = 0; k < shape->shifts.count; k++)
            if (shifts[k].position < position_count) of_position[shifts[k].position] = NULL;
    }
    n->morph_count = (uint32_t)shapes->count;
    n->rest_weights = rest;
    n->first_weight = claim_places(l, &l->scene->weight_count, n->morph_count, sizeof(float));
    for (uint32_t k = 0; k < n->part_count; k++) {
        n->parts[k].geometry.morph_targets = targets + k * shapes->count;
        n->parts[k].geometry.morph_target_count = n->morph_count;
    }
}
