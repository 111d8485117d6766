#include "subject.h"

#include <stdlib.h>
#include <string.h>

void to_stage(const subject *s, const double point[3], vec3 out) {
    double placed[3];
    place_point(&s->stage, point, placed);
    for (int k = 0; k < 3; k++) out[k] = (float)placed[k];
}

void direction_to_stage(const subject *s, const double direction[3], vec3 out) {
    glm_mat3_mulv((vec3 *)s->stage.linear,
                  (vec3){(float)direction[0], (float)direction[1], (float)direction[2]}, out);
}

void direction_to_model(const subject *s, const vec3 direction, double out[3]) {
    for (int k = 0; k < 3; k++)
        out[k] = glm_vec3_dot((float *)s->stage.linear[k], (float *)direction);
}

void to_model(const subject *s, const vec3 point, double out[3]) {
    direction_to_model(s, point, out);
    for (int k = 0; k < 3; k++) out[k] += s->origin[k];
}

static adj_status find_animation(const scene *s, const char *wanted, const animation **out,
                                 adj_error *error) {
    uint32_t count = s->facts.animation_count;
    *out = count && !wanted ? s->animations : NULL;
    if (!wanted || !strcmp(wanted, "none")) return ADJ_OK;
    char *end, names[512] = "";
    unsigned long index = strtoul(wanted, &end, 10);
    if (*wanted && !*end && index < count) *out = &s->animations[index];
    for (uint32_t i = 0; i < count && !*out; i++) {
        if (!strcmp(s->animations[i].name, wanted)) *out = &s->animations[i];
        snprintf(names + strlen(names), sizeof names - strlen(names), "%u %s, ", i,
                 s->animations[i].name);
    }
    if (*out) return ADJ_OK;
    return fail_with(error, ADJ_ERROR_ARGUMENT,
                     "animation: %s has no animation '%s'; expected %s%snone", s->facts.name,
                     wanted, names, *names ? "or " : "");
}

static adj_status find_variant(const adj_model_facts *facts, const char *wanted, uint32_t *out,
                               adj_error *error) {
    char *end = NULL, names[512] = "";
    unsigned long index = wanted ? strtoul(wanted, &end, 10) : 0;
    *out = wanted && *wanted && !*end && index < facts->variant_count ? (uint32_t)index + 1 : 0;
    for (uint32_t i = 0; wanted && i < facts->variant_count; i++) {
        if (!strcmp(facts->variants[i], wanted)) *out = i + 1;
        snprintf(names + strlen(names), sizeof names - strlen(names), "'%s', ", facts->variants[i]);
    }
    if (*out || !wanted || !strcmp(wanted, "none")) return ADJ_OK;
    return fail_with(error, ADJ_ERROR_ARGUMENT,
                     "variant: %s has no variant '%s'; expected %s%snone", facts->name, wanted,
                     names, *names ? "or " : "");
}

/* A camera that is given in the model's axes is used in them. */
static bool stands_on_z(const adj_view *view) {
    const adj_shot *shot = &view->shot;
    const double *up = shot->up;
    if (shot->z_up != ADJ_DEFAULT) return shot->z_up == ADJ_ON;
    if (!view->model || !view->model->facts.z_up) return false;
    if (up[0] == 0 && up[1] == 0 && up[2] == 0) return !shot->has_eye;
    return view->look.shading == ADJ_LOOK_PBR && up[2] > fabs(up[0]) + fabs(up[1]);
}

static adj_status pose_model(const adj_view *view, subject *s, adj_error *error) {
    const scene *m = view->model;
    const animation *a;
    if (!m->drawable)
        return fail_with(error, ADJ_ERROR_ARGUMENT, "model: %s was loaded for its facts only",
                         m->facts.name);
    uint32_t variant = 0;
    adj_status status = find_animation(m, view->animation, &a, error);
    if (status == ADJ_OK) status = find_variant(&m->facts, view->variant, &variant, error);
    if (status != ADJ_OK) return status;
    bool z_up = stands_on_z(view);
    if (!a && s->model == m && s->still_stamp == m->stamp && s->z_up == z_up &&
        s->variant == variant)
        return ADJ_OK;
    *s = (subject){.pose = s->pose};
    if (!fit_pose(&s->pose, m)) return pass_on(error, ADJ_ERROR_MEMORY);
    *s = (subject){m,
                   s->pose,
                   .z_up = z_up,
                   .moves = a != NULL,
                   .extent = a ? a->extent : m->extent,
                   .variant = variant,
                   .stage = stage_placement(m->origin, z_up, m->faces_back),
                   .still_stamp = a ? 0 : m->stamp};
    memcpy(s->origin, m->origin, sizeof s->origin);
    pose_scene(m, (posture){a, view->time_s, variant}, &s->stage, &s->pose);
    s->draw_count = s->pose.draw_count;
    s->light_count = s->pose.light_count;
    return ADJ_OK;
}

static adj_status take_draws(const adj_view *view, subject *s, adj_error *error) {
    *s = (subject){.pose = s->pose, .draw_count = view->draw_count};
    if (!fit_pose(&s->pose, &(scene){.facts.draw_count = view->draw_count}))
        return pass_on(error, ADJ_ERROR_MEMORY);
    if (view->draw_count)
        memcpy(s->pose.draws, view->draws, view->draw_count * sizeof *view->draws);
    s->stage = stage_placement(s->origin, false, false);
    memcpy(s->extent.low, view->low, sizeof view->low);
    memcpy(s->extent.high, view->high, sizeof view->high);
    double x = view->high[0] - view->low[0], z = view->high[2] - view->low[2];
    for (int slab = 0; slab < EXTENT_SLABS; slab++)
        s->extent.reach[0][slab] = (float)(sqrt(x * x + z * z) / 2);
    return ADJ_OK;
}

adj_status pose_subject(const adj_view *view, subject *s, adj_error *error) {
    adj_status status = view->model ? pose_model(view, s, error) : take_draws(view, s, error);
    if (status != ADJ_OK) return status;
    vec3 a, b;
    to_stage(s, s->extent.low, a);
    to_stage(s, s->extent.high, b);
    glm_vec3_minv(a, b, s->low);
    glm_vec3_maxv(a, b, s->high);
    return ADJ_OK;
}
