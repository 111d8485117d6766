#include "pose.h"

#include "animated_fields.h"
#include "animation.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static size_t aligned(size_t count, size_t size) { return (count * size + 15) / 16 * 16; }

bool fit_pose(pose *p, const scene *s) {
    size_t worlds = aligned(s->node_count, sizeof(transform));
    size_t weights = worlds + aligned(s->node_count, sizeof(placement));
    size_t joints = weights + aligned(s->weight_count, sizeof(float));
    size_t draws = joints + aligned(s->joint_count, sizeof(mat4));
    size_t lights = draws + aligned((size_t)s->facts.draw_count + 1, sizeof(adj_draw));
    size_t animated_objects = lights + aligned(s->facts.light_count + 1, sizeof(adj_light));
    size_t choices = animated_objects + aligned(s->animated_count, sizeof(animated_copy));
    size_t material_choices = choices + aligned(s->node_count, sizeof(node_choice));
    size_t sources = material_choices + aligned(s->material_name_count, sizeof(material_choice));
    size_t size = sources + aligned(s->node_count ? s->facts.draw_count : 0, sizeof(draw_source));
    if (size > p->capacity) {
        free(p->memory);
        *p = (pose){.memory = malloc(size + 15)};
        if (!p->memory) return false;
        p->capacity = size;
    }
    char *m = (char *)p->memory + -(uintptr_t)p->memory % 16;
    *p = (pose){(void *)m,
                (void *)(m + worlds),
                (void *)(m + weights),
                (void *)(m + joints),
                (void *)(m + draws),
                (void *)(m + lights),
                (void *)(m + animated_objects),
                (void *)(m + choices),
                (void *)(m + material_choices),
                (void *)(m + sources),
                p->memory,
                .capacity = p->capacity};
    return true;
}

void place_point(const placement *p, const double point[3], double out[3]) {
    for (int i = 0; i < 3; i++)
        out[i] = p->offset[i] + p->linear[0][i] * point[0] + p->linear[1][i] * point[1] +
                 p->linear[2][i] * point[2];
}

placement place_within(const placement *outer, placement inner) {
    placement p = {.skin_mirrors = false};
    glm_mat3_mul((vec3 *)outer->linear, inner.linear, p.linear);
    place_point(outer, inner.offset, p.offset);
    return p;
}

placement placement_from(const double matrix[16]) {
    placement p = {.linear = GLM_MAT3_IDENTITY_INIT};
    bool given = false;
    for (int i = 0; i < 16; i++) given |= matrix[i] != 0;
    if (given)
        for (int i = 0; i < 9; i++) p.linear[i / 3][i % 3] = (float)matrix[i / 3 * 4 + i % 3];
    memcpy(p.offset, matrix + 12, sizeof p.offset);
    return p;
}

void place_in_part(const pose *now, const node *n, const part *p, const float local[3],
                   double out[3]) {
    place_point(
        &now->worlds[n->index],
        (double[]){p->centre[0] + local[0], p->centre[1] + local[1], p->centre[2] + local[2]}, out);
}

void place_vertex(const pose *now, const node *n, const part *p, size_t vertex, double out[3]) {
    assert(p->geometry.positions && vertex < p->geometry.vertex_count);
    const adj_mesh_desc *g = &p->geometry;
    const float *weights = now->weights + n->first_weight;
    vec3 local;
    glm_vec3_copy((float *)g->positions + 3 * vertex, local);
    if (n->morph_count)
        for (uint32_t i = 0; i < g->morph_target_count; i++)
            if (g->morph_targets[i].positions && weights[i] != 0)
                glm_vec3_muladds((float *)g->morph_targets[i].positions + 3 * vertex, weights[i],
                                 local);
    if (!n->skin || !g->influences) {
        place_in_part(now, n, p, local, out);
        return;
    }
    out[0] = out[1] = out[2] = 0;
    for (size_t i = vertex * g->influences; i < (vertex + 1) * g->influences; i++) {
        if (g->weights[i] == 0) continue;
        vec4 *joint = now->joints[n->first_joint + g->joints[i]];
        for (int k = 0; k < 3; k++) out[k] += g->weights[i] * moved_coordinate(joint, local, k);
    }
    if (now->worlds[n->index].skin_mirrors) out[0] = -out[0];
}

placement world_placement(const double origin[3], adj_axis up, bool turned_round) {
    static const placement upright[] = {
        [ADJ_AXIS_DEFAULT] = {.linear = GLM_MAT3_IDENTITY_INIT},
        [ADJ_AXIS_X] = {.linear = {{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}}},
        [ADJ_AXIS_Y] = {.linear = GLM_MAT3_IDENTITY_INIT},
        [ADJ_AXIS_Z] = {.linear = {{1, 0, 0}, {0, 0, -1}, {0, 1, 0}}},
        [ADJ_AXIS_MINUS_X] = {.linear = {{0, -1, 0}, {1, 0, 0}, {0, 0, 1}}},
        [ADJ_AXIS_MINUS_Y] = {.linear = {{1, 0, 0}, {0, -1, 0}, {0, 0, -1}}},
        [ADJ_AXIS_MINUS_Z] = {.linear = {{1, 0, 0}, {0, 0, 1}, {0, -1, 0}}}};
    const placement round = {.linear = {{-1, 0, 0}, {0, 1, 0}, {0, 0, -1}}};
    const placement *chosen = !up && turned_round ? &round : &upright[up];
    placement p = *chosen;
    place_point(chosen, (double[]){-origin[0], -origin[1], -origin[2]}, p.offset);
    return p;
}

static void place_node(const node *n, transform *now, const placement *parent, placement *world) {
    mat3 local;
    if (n->shear) {
        memcpy(local, n->shear, sizeof local);
    } else {
        axes_of_rotation(now->rotation, local);
        for (int i = 0; i < 3; i++) glm_vec3_scale(local[i], now->scale[i], local[i]);
    }
    glm_mat3_mul((vec3 *)parent->linear, local, world->linear);
    place_point(parent, now->translation, world->offset);
}

/* The matrix for points that are measured from `centre`. */
static void to_matrix(const placement *p, const double centre[3], float out[16]) {
    double offset[3];
    place_point(p, centre, offset);
    for (int i = 0; i < 3; i++) {
        for (int k = 0; k < 3; k++) out[4 * i + k] = p->linear[i][k];
        out[4 * i + 3] = 0;
        out[12 + i] = (float)offset[i];
    }
    out[15] = 1;
}

/* Returns whether they mirror the mesh. The mirror is then taken out of them, for it must be in
 * the draw's transform to swap the faces. */
static bool place_joints(const node *n, pose *out) {
    int64_t handedness = 0;
    for (uint32_t i = 0; i < n->skin->joint_count; i++) {
        mat4 joint;
        to_matrix(&out->worlds[n->skin->joints[i]->index], (double[3]){0}, (float *)joint);
        multiply_matrices(joint, n->skin->inverse_binds[i], out->joints[n->first_joint + i]);
        handedness += glm_mat4_det(out->joints[n->first_joint + i]) < 0 ? -1 : 1;
    }
    if (handedness < 0)
        for (uint32_t i = 0; i < 4 * n->skin->joint_count; i++)
            out->joints[n->first_joint + i / 4][i % 4][0] *= -1;
    return handedness < 0;
}

static adj_draw draw_of(const node *n, const part *p, uint32_t variant, const pose *now) {
    const adj_material *other = NULL;
    if (variant)
        for (uint32_t i = 0; i < p->variant_count; i++)
            if (p->variants[i].variant == variant - 1) other = p->variants[i].material;
    const owned_material *m = (const owned_material *)(other ? other : p->material);
    adj_draw draw = {.mesh = p->mesh,
                     .material = m ? posed(now, m, m->animated) : NULL,
                     .morph_weights = n->morph_count ? now->weights + n->first_weight : NULL};
    if (n->skin && p->geometry.influences) { /* the joints alone place a skinned mesh */
        draw.joints = (const float *)(now->joints + n->first_joint);
        draw.joint_count = n->skin->joint_count;
        if (now->worlds[n->index].skin_mirrors)
            memcpy(draw.transform, (float[16]){-1, [5] = 1, [10] = 1, [15] = 1},
                   sizeof draw.transform);
    } else {
        to_matrix(&now->worlds[n->index], p->centre, draw.transform);
    }
    return draw;
}

static void play(const scene *s, posture how, pose *out) {
    const animation *a = how.animation;
    for (const animated_object *p = s->animated_objects; p; p = p->next) {
        animated_copy *copy = memcpy(&out->animated_objects[p->index], p->original, p->size);
        if (p->size == sizeof copy->material && copy->material.material.layers)
            copy->material.material.layers = &copy->material.layers;
        for (const animated_field *k = p->fields; k; k = k->next)
            memcpy(out->weights + k->first_weight, k->rest, k->count * sizeof *k->rest);
    }
    if (a) play_animation(a, how.time_s, out->transforms, out->weights);
    if (!a) return;
    for (uint32_t i = 0; i < a->track_count; i++) {
        const animated_field *k = a->tracks[i].field;
        if (!k && a->tracks[i].key_count > 1)
            out->transforms[a->tracks[i].node->index].moves = true;
        if (k)
            set_animated_field(
                k->kind, out->weights + k->first_weight, k->count,
                (float *)(void *)((char *)&out->animated_objects[k->animated->index] + k->offset));
    }
}

static void make_choices(const scene *s, posture how, node_choice *choices) {
    memset(choices, 0, s->node_count * sizeof *choices);
    for (const adj_node_override *o = how.overrides; o < how.overrides + how.override_count; o++) {
        node_choice *c = &choices[o->node];
        if (o->transform) c->transform = o->transform;
        if (o->material) c->material = o->material;
        if (o->visible) c->visible = o->visible;
        c->highlighted |= o->highlighted;
    }
    for (const node *n = s->nodes; n; n = n->next) {
        node_choice *c = &choices[n->index];
        if (n->parent && !c->material) c->material = choices[n->parent->index].material;
        if (n->parent && !c->visible) c->visible = choices[n->parent->index].visible;
        if (n->parent) c->highlighted |= choices[n->parent->index].highlighted;
    }
}

static void make_material_choices(const scene *s, posture how, material_choice *choices) {
    memset(choices, 0, s->material_name_count * sizeof *choices);
    for (uint32_t i = 0; i < how.material_override_count; i++) {
        const adj_material_override *o = &how.material_overrides[i];
        choices[o->material] = (material_choice){o->hidden, o->highlighted};
    }
}

static void place_nodes(const scene *s, const node_choice *choices, const placement *world,
                        pose *out) {
    for (const node *n = s->nodes; n; n = n->next) {
        const placement *parent = n->parent ? &out->worlds[n->parent->index] : world;
        if (choices && choices[n->index].transform)
            out->worlds[n->index] =
                place_within(parent, placement_from(choices[n->index].transform));
        else
            place_node(n, &out->transforms[n->index], parent, &out->worlds[n->index]);
        out->transforms[n->index].hidden |= n->parent && out->transforms[n->parent->index].hidden;
        out->transforms[n->index].moves |= n->parent && out->transforms[n->parent->index].moves;
    }
}

static bool moves_with_skin(const node *n, const pose *now) {
    if (!n->skin) return now->transforms[n->index].moves;
    for (uint32_t i = 0; i < n->skin->joint_count; i++)
        if (now->transforms[n->skin->joints[i]->index].moves) return true;
    return now->transforms[n->index].moves;
}

static bool is_animated_copy(const scene *s, const pose *now, const void *object) {
    return (uintptr_t)object - (uintptr_t)now->animated_objects <
           s->animated_count * sizeof(animated_copy);
}

/* `first` is the number of the node's first draw. */
static void list_draws(const scene *s, const node *n, uint32_t first, posture how,
                       node_choice choice, pose *out) {
    if (choice.visible ? choice.visible == ADJ_OFF : out->transforms[n->index].hidden) return;
    bool moves = how.animation && moves_with_skin(n, out);
    for (uint32_t i = 0; i < n->part_count; i++) {
        const part *p = &n->parts[i];
        material_choice of_material = how.material_override_count
                                          ? out->material_choices[material_number(p)]
                                          : (material_choice){0};
        if (of_material.hidden || (how.hides_lines && p->geometry.topology == ADJ_LINES)) continue;
        adj_draw *d = &out->draws[out->draw_count];
        *d = draw_of(n, p, how.variant, out);
        if (choice.material) d->material = choice.material;
        d->moves = moves || (how.animation && is_animated_copy(s, out, d->material));
        /* A sky neither shades the scene nor makes a room of it. */
        if (p->role == ROLE_SKY) d->casts_no_shadow = d->moves = true;
        out->sources[out->draw_count++] =
            (draw_source){n, p, first + i, choice.highlighted || of_material.highlighted};
    }
}

void pose_scene(const scene *s, posture how, const placement *world, pose *out) {
    assert(out->memory && how.variant <= s->facts.variant_count);
    for (const node *n = s->nodes; n; n = n->next) {
        out->transforms[n->index] = n->rest;
        if (n->rest_weights)
            memcpy(out->weights + n->first_weight, n->rest_weights, n->morph_count * sizeof(float));
    }
    play(s, how, out);
    node_choice *choices = how.override_count ? out->choices : NULL;
    if (choices) make_choices(s, how, choices);
    if (how.material_override_count) make_material_choices(s, how, out->material_choices);
    place_nodes(s, choices, world, out);

    uint32_t first_draw = out->draw_count = out->light_count = 0;
    for (const node *n = s->nodes; n; n = n->next) {
        out->worlds[n->index].skin_mirrors = n->skin && place_joints(n, out);
        node_choice choice = choices ? choices[n->index] : (node_choice){0};
        if (!choice.material) choice.material = how.material;
        list_draws(s, n, first_draw, how, choice, out);
        first_draw += n->part_count;
        if (!n->light || out->transforms[n->index].hidden) continue;
        adj_light *light = &out->lights[++out->light_count];
        *light = *(const adj_light *)posed(out, n->light, n->light->animated);
        bool changes = out->transforms[n->index].moves || (how.animation && n->light->animated);
        light->flags = changes ? LIGHT_CHANGES : 0;
        for (int i = 0; i < 3; i++) {
            light->position[i] = (float)out->worlds[n->index].offset[i];
            light->direction[i] = -out->worlds[n->index].linear[2][i];
        }
    }
}
