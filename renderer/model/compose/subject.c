#include "subject.h"

#include "model/scene/measure.h"
#include "posture.h"

#include <stdlib.h>
#include <string.h>

void to_world(const subject *s, const double point[3], vec3 out) {
    double placed[3];
    place_point(&s->world, point, placed);
    for (int k = 0; k < 3; k++) out[k] = (float)placed[k];
}

void direction_to_world(const subject *s, const double direction[3], vec3 out) {
    glm_mat3_mulv((vec3 *)s->world.linear,
                  (vec3){(float)direction[0], (float)direction[1], (float)direction[2]}, out);
}

void direction_to_model(const subject *s, const vec3 direction, double out[3]) {
    for (int k = 0; k < 3; k++)
        out[k] = glm_vec3_dot((float *)s->world.linear[k], (float *)direction);
}

void to_model(const subject *s, const vec3 point, double out[3]) {
    direction_to_model(s, point, out);
    for (int k = 0; k < 3; k++) out[k] += s->origin[k];
}

void matrix_to_model(const subject *s, double matrix[16]) {
    for (int column = 0; column < 4; column++) {
        for (int row = 0; row < 3; row++)
            matrix[4 * column + row] = column < 3 ? s->world.linear[row][column] : s->origin[row];
        matrix[4 * column + 3] = column == 3;
    }
}

/* The members' draws are in order, so this is a binary search. */
const draw_source *source_of_draw(const subject *s, uint32_t draw, uint32_t *instance) {
    uint32_t first = 0, count = instance_count(s);
    if (!count || draw >= s->draw_count) return NULL;
    while (count > 1) {
        uint32_t half = count / 2;
        bool is_later = instance_pose(s, first + half)->draws <= s->pose.draws + draw;
        first += is_later ? half : 0;
        count = is_later ? count - half : half;
    }
    if (instance) *instance = first;
    const pose *own = instance_pose(s, first);
    return &own->sources[s->pose.draws + draw - own->draws];
}

/* Such a world is the camera's own, as when a model is laid over a photograph. */
static bool has_opencv_axes(const adj_shot *s) {
    return s->has_eye && s->has_target && s->up[0] == 0 && s->up[1] < 0 && s->up[2] == 0 &&
           s->target[0] == s->eye[0] && s->target[1] == s->eye[1] && s->target[2] > s->eye[2];
}

/* The header has the rule, at `z_up`. */
static adj_axis choose_up(const adj_view *view) {
    const adj_shot *shot = &view->shot;
    if (shot->up_axis) return shot->up_axis;
    if (shot->z_up != ADJ_DEFAULT) return shot->z_up == ADJ_ON ? ADJ_AXIS_Z : ADJ_AXIS_DEFAULT;
    bool has_up = shot->up[0] != 0 || shot->up[1] != 0 || shot->up[2] != 0;
    if (has_up ? view->look.shading != ADJ_LOOK_PBR : shot->has_eye) return ADJ_AXIS_DEFAULT;
    if (has_opencv_axes(shot)) return ADJ_AXIS_MINUS_Y;
    const scene *first = view->model ? view->model : view->model_count ? view->models->model : NULL;
    return first ? first->facts.up_axis : ADJ_AXIS_DEFAULT;
}

/* A still model is framed as its overrides leave it. */
static void measure_posture(const scene *m, posture how, pose *room, extent *out) {
    *out = how.animation ? how.animation->extent : m->extent;
    if (how.animation || !has_overrides(&how)) return;
    pose_scene(m, how, &(placement){.linear = GLM_MAT3_IDENTITY_INIT}, room);
    bool moved = room->draw_count != m->facts.draw_count;
    for (uint32_t i = 0; i < how.override_count; i++) moved |= how.overrides[i].transform != NULL;
    if (moved) measure_pose(room, out);
}

static void follow_anchor(subject *s, const animation *a) {
    double in_world[3], anchor[3];
    find_anchor(&s->pose, in_world);
    to_model(s, (vec3){(float)in_world[0], (float)in_world[1], (float)in_world[2]}, anchor);
    s->extent = a->from_anchor;
    for (int k = 0; k < 3; k++) {
        s->extent.low[k] += anchor[k];
        s->extent.high[k] += anchor[k];
    }
}

/* Keeps only its memory. */
static void clear_subject(subject *s) {
    *s = (subject){
        .pose = s->pose, s->members, .member_capacity = s->member_capacity, .tinted = s->tinted};
}

void release_subject(subject *s) {
    for (uint32_t i = 0; i < s->member_capacity; i++) free(s->members[i].pose.memory);
    free(s->members);
    free(s->tinted.items);
    free(s->pose.memory);
}

static adj_status pose_model(const adj_view *view, subject *s, refusal *why) {
    const scene *m = view->model;
    posture how;
    adj_status status = find_posture(view, m, NULL, &how, why);
    if (status != ADJ_OK) return status;
    const animation *a = how.animation;
    uint32_t variant = how.variant;
    adj_axis up = choose_up(view);
    bool may_change = a || has_overrides(&how);
    if (!may_change && s->model == m && s->still_stamp == m->stamp && s->up == up &&
        s->variant == variant)
        return ADJ_OK;
    clear_subject(s);
    if (!fit_pose(&s->pose, m)) return pass_on(why->error, ADJ_ERROR_MEMORY);
    s->model = m;
    s->up = up;
    s->moves = a != NULL;
    s->variant = variant;
    s->world = world_placement(m->origin, up, m->faces_back);
    s->still_stamp = may_change ? 0 : m->stamp;
    memcpy(s->origin, m->origin, sizeof s->origin);
    measure_posture(m, how, &s->pose, &s->extent);
    pose_scene(m, how, &s->world, &s->pose);
    if (a && a->travels) follow_anchor(s, a);
    s->draw_count = s->pose.draw_count;
    s->light_count = s->pose.light_count;
    return ADJ_OK;
}

static adj_status take_draws(const adj_view *view, subject *s, refusal *why) {
    clear_subject(s);
    s->draw_count = view->draw_count;
    if (!fit_pose(&s->pose, &(scene){.facts.draw_count = view->draw_count}))
        return pass_on(why->error, ADJ_ERROR_MEMORY);
    if (view->draw_count)
        memcpy(s->pose.draws, view->draws, view->draw_count * sizeof *view->draws);
    s->world = world_placement(s->origin, ADJ_AXIS_DEFAULT, false);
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

static bool is_hidden(const adj_placed_model *p) { return p->instance && p->instance->hidden; }

static bool is_tinted(const adj_placed_model *p) {
    const float *tint = p->instance ? p->instance->tint : NULL;
    return tint && (tint[0] != 0 || tint[1] != 0 || tint[2] != 0 || tint[3] != 0);
}

/* Finds each one's posture, and room for its pose and for theirs together. */
static adj_status measure_members(const adj_view *view, subject *s, refusal *why) {
    uint64_t draws = 0, lights = 0, tinted = 0;
    s->extent =
        (extent){.low = {INFINITY, INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY, -INFINITY}};
    if (!make_members(s, view->model_count)) return pass_on(why->error, ADJ_ERROR_MEMORY);
    for (uint32_t i = 0; i < view->model_count; i++) {
        const adj_placed_model *p = &view->models[i];
        member *m = &s->members[i];
        adj_status status = find_posture(view, m->model = p->model, p->instance, &m->posture, why);
        if (status != ADJ_OK) return status;
        if (!fit_pose(&m->pose, m->model)) return pass_on(why->error, ADJ_ERROR_MEMORY);
        if (is_hidden(p)) continue;
        extent own;
        placement world = placement_from(p->transform);
        measure_posture(m->model, m->posture, &m->pose, &own);
        include_box(&s->extent, &own, &world);
        s->moves |= m->posture.animation != NULL;
        draws += p->model->facts.draw_count;
        lights += p->model->facts.light_count;
        tinted += is_tinted(p) ? p->model->facts.draw_count : 0;
    }
    if (!draws) s->extent = (extent){.low = {0}};
    reach_corners(&s->extent);
    choose_origin(&s->extent, s->origin);
    s->tinted.count = 0;
    s->tinted.out_of_memory = false;
    bool fits = draws + lights < INT32_MAX &&
                (!tinted || extend_array(&s->tinted, (size_t)tinted, sizeof(adj_material))) &&
                fit_pose(&s->pose, &(scene){.facts = {.draw_count = (uint32_t)draws,
                                                      .light_count = (uint32_t)lights}});
    return pass_on(why->error, fits ? ADJ_OK : ADJ_ERROR_MEMORY);
}

/* Returns the room that is left. */
static adj_material *tint_draws(const pose *now, const float tint[4], adj_material *room) {
    for (adj_draw *d = now->draws; d < now->draws + now->draw_count; d++) {
        *room = d->material ? *d->material : (adj_material){0};
        float *colour = room->base_colour;
        bool is_white = colour[0] == 0 && colour[1] == 0 && colour[2] == 0 && colour[3] == 0;
        for (int c = 0; c < 4; c++) colour[c] = is_white ? tint[c] : colour[c] * tint[c];
        if (tint[3] < 1) room->alpha_mode = ADJ_ALPHA_BLEND;
        d->material = room++;
    }
    return room;
}

static adj_status pose_members(const adj_view *view, subject *s, refusal *why) {
    clear_subject(s);
    adj_status status = measure_members(view, s, why);
    if (status != ADJ_OK) return status;
    s->up = choose_up(view);
    s->world = world_placement(s->origin, s->up, false);
    adj_material *room = s->tinted.items;
    for (const adj_placed_model *p = view->models; p < view->models + view->model_count; p++) {
        member *m = &s->members[s->member_count++];
        m->pose.draws = s->pose.draws + s->draw_count;
        m->pose.lights = s->pose.lights + s->light_count;
        m->pose.draw_count = m->pose.light_count = 0;
        m->is_hidden = is_hidden(p);
        if (m->is_hidden) continue;
        placement in_world = place_within(&s->world, placement_from(p->transform));
        pose_scene(m->model, m->posture, &in_world, &m->pose);
        if (is_tinted(p)) room = tint_draws(&m->pose, p->instance->tint, room);
        s->draw_count += m->pose.draw_count;
        s->light_count += m->pose.light_count;
    }
    return ADJ_OK;
}

adj_status pose_subject(const adj_view *view, subject *s, refusal *why) {
    adj_status status = (view->model   ? pose_model
                         : view->draws ? take_draws
                                       : pose_members)(view, s, why);
    if (status != ADJ_OK) return status;
    vec3 a, b;
    to_world(s, s->extent.low, a);
    to_world(s, s->extent.high, b);
    glm_vec3_minv(a, b, s->low);
    glm_vec3_maxv(a, b, s->high);
    s->is_all_splats = s->model && s->model->facts.splats == s->model->facts.vertices;
    return ADJ_OK;
}
