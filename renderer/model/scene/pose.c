#include "pose.h"

#include "animation.h"

#include <string.h>

void animate_nodes(scene *s, const animation *a, double time_s) {
    for (node *n = s->nodes; n; n = n->next) {
        n->now = n->rest;
        if (n->rest_weights) memcpy(n->weights, n->rest_weights, n->morph_count * sizeof(float));
    }
    if (a) play_animation(a, time_s);
}

void place_point(const placement *p, const double point[3], double out[3]) {
    for (int i = 0; i < 3; i++)
        out[i] = p->offset[i] + p->linear[0][i] * point[0] + p->linear[1][i] * point[1] +
                 p->linear[2][i] * point[2];
}

placement stage_placement(const scene *s, bool upright) {
    const placement level = {.linear = GLM_MAT3_IDENTITY_INIT};
    const placement turned = {.linear = {{1, 0, 0}, {0, 0, -1}, {0, 1, 0}}};
    placement p = upright ? turned : level;
    place_point(upright ? &turned : &level, (double[]){-s->origin[0], -s->origin[1], -s->origin[2]},
                p.offset);
    return p;
}

static void place_node(node *n, const placement *parent) {
    mat3 local;
    if (n->shear) {
        memcpy(local, n->shear, sizeof local);
    } else {
        glm_quat_normalize(n->now.rotation);
        glm_quat_mat3(n->now.rotation, local);
        for (int i = 0; i < 3; i++) glm_vec3_scale(local[i], n->now.scale[i], local[i]);
    }
    glm_mat3_mul((vec3 *)parent->linear, local, n->world.linear);
    place_point(parent, n->now.translation, n->world.offset);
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

static void place_joints(const node *n) {
    for (uint32_t i = 0; i < n->skin->joint_count; i++) {
        mat4 joint;
        to_matrix(&n->skin->joints[i]->world, (double[3]){0}, (float *)joint);
        glm_mat4_mul(joint, n->skin->inverse_binds[i], n->joint_matrices[i]);
    }
}

static adj_draw draw_of(const node *n, const part *p) {
    adj_draw draw = {.mesh = p->mesh,
                     .material = p->material,
                     .morph_weights = n->weights,
                     .casts_no_shadow = p->casts_no_shadow};
    if (n->skin && p->geometry.influences) { /* the joints alone place a skinned mesh */
        draw.joints = (const float *)n->joint_matrices;
        draw.joint_count = n->skin->joint_count;
    } else {
        to_matrix(&n->world, p->centre, draw.transform);
    }
    return draw;
}

void place_nodes(scene *s, const placement *stage) {
    for (node *n = s->nodes; n; n = n->next) place_node(n, n->parent ? &n->parent->world : stage);
    adj_draw *draw = s->draws;
    adj_light *light = s->lights;
    for (const node *n = s->nodes; n; n = n->next) {
        if (n->skin) place_joints(n);
        for (uint32_t i = 0; i < n->part_count; i++) *draw++ = draw_of(n, &n->parts[i]);
        if (!n->light) continue;
        *++light = *n->light;
        for (int i = 0; i < 3; i++) {
            light->position[i] = (float)n->world.offset[i];
            light->direction[i] = -n->world.linear[2][i];
        }
    }
}
