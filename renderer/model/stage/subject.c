#include "subject.h"
#include "model/scene/measure.h"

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

/* A plain camera that is given in the model's axes is used in them. The lights of the PBR look keep
 * to the format's own up however the camera tilts. */
static adj_axis choose_up(const adj_view *view) {
    const adj_shot *shot = &view->shot;
    if (shot->up_axis) return shot->up_axis;
    if (shot->z_up != ADJ_DEFAULT) return shot->z_up == ADJ_ON ? ADJ_AXIS_Z : ADJ_AXIS_DEFAULT;
    const adj_model_facts *first = &(view->model ? view->model : view->models->model)->facts;
    bool has_up = shot->up[0] != 0 || shot->up[1] != 0 || shot->up[2] != 0;
    if (has_up ? view->look.shading != ADJ_LOOK_PBR : shot->has_eye) return ADJ_AXIS_DEFAULT;
    return first->z_up ? ADJ_AXIS_Z : first->y_down ? ADJ_AXIS_MINUS_Y : ADJ_AXIS_DEFAULT;
}

/* A still model is framed as its overrides leave it. */
static void measure_overridden(const scene *m, posture how, subject *s) {
    pose_scene(m, how, &(placement){.linear = GLM_MAT3_IDENTITY_INIT}, &s->pose);
    bool moved = s->pose.draw_count != m->facts.draw_count;
    for (uint32_t i = 0; i < how.override_count; i++) moved |= how.overrides[i].transform != NULL;
    if (moved) measure_pose(&s->pose, &s->extent);
}

/* Keeps only its memory. */
static void clear_subject(subject *s) {
    *s = (subject){.pose = s->pose, s->members, .member_capacity = s->member_capacity};
}

void release_subject(subject *s) {
    for (uint32_t i = 0; i < s->member_capacity; i++) free(s->members[i].pose.memory);
    free(s->members);
    free(s->pose.memory);
}

/* Among several, a model that has no animations or no variants is not asked for one. */
static adj_status find_posture(const adj_view *view, const scene *m, posture *out,
                               adj_error *error) {
    *out = (posture){.time_s = view->time_s,
                     .overrides = view->overrides,
                     .override_count = view->override_count};
    if (!m->drawable)
        return fail_with(error, ADJ_ERROR_ARGUMENT, "model: %s was loaded for its facts only",
                         m->facts.name);
    adj_status status = view->model || m->facts.animation_count
                            ? find_animation(m, view->animation, &out->animation, error)
                            : ADJ_OK;
    return status == ADJ_OK && (view->model || m->facts.variant_count)
               ? find_variant(&m->facts, view->variant, &out->variant, error)
               : status;
}

static adj_status pose_model(const adj_view *view, subject *s, adj_error *error) {
    const scene *m = view->model;
    posture how;
    adj_status status = find_posture(view, m, &how, error);
    if (status != ADJ_OK) return status;
    const animation *a = how.animation;
    uint32_t variant = how.variant;
    adj_axis up = choose_up(view);
    bool may_change = a || how.override_count;
    if (!may_change && s->model == m && s->still_stamp == m->stamp && s->up == up &&
        s->variant == variant)
        return ADJ_OK;
    clear_subject(s);
    if (!fit_pose(&s->pose, m)) return pass_on(error, ADJ_ERROR_MEMORY);
    *s = (subject){m,
                   s->pose,
                   s->members,
                   .member_capacity = s->member_capacity,
                   .up = up,
                   .moves = a != NULL,
                   .extent = a ? a->extent : m->extent,
                   .variant = variant,
                   .stage = stage_placement(m->origin, up, m->faces_back),
                   .still_stamp = may_change ? 0 : m->stamp};
    memcpy(s->origin, m->origin, sizeof s->origin);
    if (how.override_count && !a) measure_overridden(m, how, s);
    pose_scene(m, how, &s->stage, &s->pose);
    s->draw_count = s->pose.draw_count;
    s->light_count = s->pose.light_count;
    return ADJ_OK;
}

static adj_status take_draws(const adj_view *view, subject *s, adj_error *error) {
    clear_subject(s);
    s->draw_count = view->draw_count;
    if (!fit_pose(&s->pose, &(scene){.facts.draw_count = view->draw_count}))
        return pass_on(error, ADJ_ERROR_MEMORY);
    if (view->draw_count)
        memcpy(s->pose.draws, view->draws, view->draw_count * sizeof *view->draws);
    s->stage = stage_placement(s->origin, ADJ_AXIS_DEFAULT, false);
    memcpy(s->extent.low, view->low, sizeof view->low);
    memcpy(s->extent.high, view->high, sizeof view->high);
    reach_corners(&s->extent);
    return ADJ_OK;
}

static bool make_members(subject *s, uint32_t count) {
    if (count <= s->member_capacity) return true;
    member *more = realloc(s->members, count * sizeof *more);
    if (!more) return false;
    memset(more + s->member_capacity, 0, (count - s->member_capacity) * sizeof *more);
    s->members = more;
    s->member_capacity = count;
    return true;
}

static adj_status measure_members(const adj_view *view, subject *s, adj_error *error) {
    uint64_t draws = 0, lights = 0;
    s->extent =
        (extent){.low = {INFINITY, INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY, -INFINITY}};
    for (const adj_placed_model *p = view->models; p < view->models + view->model_count; p++) {
        posture how;
        adj_status status = find_posture(view, p->model, &how, error);
        if (status != ADJ_OK) return status;
        placement world = placement_from(p->transform);
        include_box(&s->extent, how.animation ? &how.animation->extent : &p->model->extent, &world);
        s->moves |= how.animation != NULL;
        draws += p->model->facts.draw_count;
        lights += p->model->facts.light_count;
    }
    reach_corners(&s->extent);
    choose_origin(&s->extent, s->origin);
    bool fits = draws + lights < INT32_MAX && make_members(s, view->model_count) &&
                fit_pose(&s->pose, &(scene){.facts = {.draw_count = (uint32_t)draws,
                                                      .light_count = (uint32_t)lights}});
    return pass_on(error, fits ? ADJ_OK : ADJ_ERROR_MEMORY);
}

static adj_status pose_members(const adj_view *view, subject *s, adj_error *error) {
    clear_subject(s);
    adj_status status = measure_members(view, s, error);
    if (status != ADJ_OK) return status;
    s->up = choose_up(view);
    s->stage = stage_placement(s->origin, s->up, false);
    for (const adj_placed_model *p = view->models; p < view->models + view->model_count; p++) {
        member *m = &s->members[s->member_count++];
        if (!fit_pose(&m->pose, m->model = p->model)) return pass_on(error, ADJ_ERROR_MEMORY);
        m->pose.draws = s->pose.draws + s->draw_count;
        m->pose.lights = s->pose.lights + s->light_count;
        placement staged = place_within(&s->stage, placement_from(p->transform));
        posture how;
        find_posture(view, m->model, &how, NULL);
        pose_scene(m->model, how, &staged, &m->pose);
        s->draw_count += m->pose.draw_count;
        s->light_count += m->pose.light_count;
    }
    return ADJ_OK;
}

adj_status pose_subject(const adj_view *view, subject *s, adj_error *error) {
    adj_status status = (view->model   ? pose_model
                         : view->draws ? take_draws
                                       : pose_members)(view, s, error);
    if (status != ADJ_OK) return status;
    vec3 a, b;
    to_stage(s, s->extent.low, a);
    to_stage(s, s->extent.high, b);
    glm_vec3_minv(a, b, s->low);
    glm_vec3_maxv(a, b, s->high);
    s->is_all_splats = s->model && s->model->facts.splats == s->model->facts.vertices;
    return ADJ_OK;
}
