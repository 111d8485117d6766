#include "framing.h"

#define DEFAULT_FOV_DEG 35
#define MARGIN 1.06f

/* Of the standard views: the way to the eye, and which way is up. By default it is a little to the
 * right of the front, and a little above. */
static const struct {
    vec3 towards_eye, up;
} sides[] = {[ADJ_SIDE_DEFAULT] = {{0.4082f, 0.2588f, 0.8754f}, {0, 1, 0}},
             [ADJ_SIDE_FRONT] = {{0, 0, 1}, {0, 1, 0}},
             [ADJ_SIDE_BACK] = {{0, 0, -1}, {0, 1, 0}},
             [ADJ_SIDE_LEFT] = {{-1, 0, 0}, {0, 1, 0}},
             [ADJ_SIDE_RIGHT] = {{1, 0, 0}, {0, 1, 0}},
             [ADJ_SIDE_TOP] = {{0, 1, 0}, {0, 0, -1}},
             [ADJ_SIDE_BOTTOM] = {{0, -1, 0}, {0, 0, 1}},
             [ADJ_SIDE_ISOMETRIC] = {{0.57735027f, 0.57735027f, 0.57735027f}, {0, 1, 0}}};

/* The sine of the default eye's elevation over a model as flat as a plate. */
#define HIGHEST_RISE 0.68f

static float radius_of(const vec3 low, const vec3 high) {
    double x = high[0] - low[0];
    double y = high[1] - low[1];
    double z = high[2] - low[2];
    double radius = sqrt(x * x + y * y + z * z) / 2;
    return radius > 0 ? (float)radius : 1;
}

/* A flat model is seen from higher up, or its layout would be lost. */
static void raise_over_flat_model(const subject *s, vec3 towards_eye) {
    float height = s->high[1] - s->low[1],
          width = fminf(s->high[0] - s->low[0], s->high[2] - s->low[2]);
    if (!(height < 0.6f * width)) return;
    float rise =
        glm_lerp(towards_eye[1], HIGHEST_RISE, glm_smoothstep(0.6f, 0.25f, height / width));
    glm_vec3_scale(towards_eye, sqrtf((1 - rise * rise) / (1 - towards_eye[1] * towards_eye[1])),
                   towards_eye);
    towards_eye[1] = rise;
}

/* What the eye must be to keep a model in view: how far from the target, and if it is orthographic
 * how high its view is. */
typedef struct fit {
    float distance, half_height;
} fit;

/* Fits the solid that the model sweeps out as it turns, so that no orbit takes it out of view. */
static fit fit_turning(const subject *s, lens l, float aspect, float rise) {
    float tall = view_half_height(l, 1) / MARGIN, wide = tall * aspect;
    float run = sqrtf(1 - rise * rise), height = s->high[1] - s->low[1];
    int axis = s->up ? (int)(s->up - ADJ_AXIS_X) % 3 : 1;
    fit f = {0, 0};
    for (int slab = 0; slab < EXTENT_SLABS; slab++) {
        float reach =
            s->extent.reach[axis][s->up >= ADJ_AXIS_MINUS_X ? EXTENT_SLABS - 1 - slab : slab];
        for (int end = 0; end < 2; end++) {
            float y = height * ((float)(slab + end) / EXTENT_SLABS - 0.5f);
            f.half_height =
                fmaxf(f.half_height, MARGIN * fmaxf(fabsf(y) * run + reach * rise, reach / aspect));
            f.distance = fmaxf(f.distance, y * rise + reach * sqrtf(run * run + 1 / (wide * wide)));
            for (int side = -1; side <= 1; side += 2) {
                float slope = (float)side / tall;
                f.distance =
                    fmaxf(f.distance, y * (rise + run * slope) + reach * fabsf(run - rise * slope));
            }
        }
    }
    return f;
}

/* Fits its box, as that is seen along one of its axes. */
static fit fit_side(const subject *s, lens l, float aspect, adj_side side) {
    float deep = 0, high = 0, wide = 0;
    for (int k = 0; k < 3; k++)
        *(sides[side].towards_eye[k] != 0 ? &deep
          : sides[side].up[k] != 0        ? &high
                                          : &wide) = (s->high[k] - s->low[k]) / 2;
    float half_height = MARGIN * fmaxf(high, wide / aspect);
    return (fit){half_height > 0 ? deep + half_height / view_half_height(l, 1) : 0, half_height};
}

/* Returns the half height that an orthographic view would need. */
static float stand_back(const subject *s, adj_side side, float aspect, bool plain, camera *c) {
    vec3 towards_eye;
    glm_vec3_copy((float *)sides[side].towards_eye, towards_eye);
    if (!side && !plain) raise_over_flat_model(s, towards_eye);
    fit f = side && side != ADJ_SIDE_ISOMETRIC ? fit_side(s, c->lens, aspect, side)
                                               : fit_turning(s, c->lens, aspect, towards_eye[1]);
    glm_vec3_copy(c->target, c->eye);
    glm_vec3_muladds(towards_eye, f.distance > 0 ? f.distance : 3 * radius_of(s->low, s->high),
                     c->eye);
    return f.half_height;
}

static camera file_camera(const subject *s, const viewpoint *p, vec3 centre, float radius) {
    const placement *where = p->node ? &s->pose.worlds[p->node->index] : &s->world;
    camera c = {.lens = *(const lens *)posed(&s->pose, &p->lens, p->animated)};
    vec3 ahead, to_centre;
    for (int k = 0; k < 3; k++) c.eye[k] = (float)where->offset[k];
    glm_vec3_scale_as((float *)where->linear[2], -1, ahead);
    glm_vec3_copy((float *)where->linear[1], c.up);
    glm_vec3_sub(centre, c.eye, to_centre);
    glm_vec3_copy(c.eye, c.target);
    glm_vec3_muladds(ahead, fmaxf(glm_vec3_dot(ahead, to_centre), radius), c.target);
    return c;
}

float distance_to_subject(const subject *s, const vec3 point) {
    vec3 nearest;
    for (int k = 0; k < 3; k++) nearest[k] = glm_clamp(point[k], s->low[k], s->high[k]);
    return glm_vec3_distance(nearest, (float *)point);
}

static float reach_of_scenery(const subject *s) {
    if (!s->model || !s->model->has_scenery) return 0;
    vec3 low, high;
    to_world(s, s->model->facts.low, low);
    to_world(s, s->model->facts.high, high);
    return 2 * radius_of(low, high);
}

/* Reversed float depth is as precise with a very near plane as with a tight one. So an eye that is
 * among the subject's parts gets one that no part is likely to cross. */
static void fit_planes(const subject *s, camera *c, float radius, bool far_is_given) {
    lens *l = &c->lens;
    float distance = 2 * radius_of(c->eye, c->target);
    if (l->half_height == 0 && l->near <= 0)
        l->near = fminf(fminf(radius, distance) / 500,
                        fmaxf(distance_to_subject(s, c->eye) / 4, radius * 1e-7f));
    if (l->half_height > 0 && l->far == 0 && l->near >= 0)
        l->far = l->near + distance + 2 * radius + reach_of_scenery(s);
    if (l->far <= 0 || l->far > l->near) return;
    if (far_is_given)
        l->near = l->far / 1000;
    else
        l->far = l->half_height > 0 ? 2 * l->near + 2 * radius : 0;
}

/* Unless it is framing the model, an orthographic view is as high as the perspective one is at the
 * target. */
static void choose_projection(const adj_shot *shot, float fitted_half_height, camera *c) {
    bool flat = c->lens.half_height > 0;
    if (shot->projection == ADJ_PERSPECTIVE && flat)
        c->lens = (lens){.fov_deg = c->lens.fov_deg,
                         .near = (float)shot->near_plane,
                         .far = (float)shot->far_plane};
    if (shot->projection == ADJ_ORTHOGRAPHIC && !flat)
        c->lens.half_height = fitted_half_height > 0
                                  ? fitted_half_height
                                  : view_half_height(c->lens, 2 * radius_of(c->eye, c->target));
    if (shot->half_height != 0) c->lens.half_height = (float)shot->half_height;
}

camera choose_camera(const adj_shot *shot, const subject *s, float aspect, bool plain) {
    float radius = radius_of(s->low, s->high);
    camera c = {.eye = {0}};
    glm_vec3_copy((float *)sides[shot->has_eye ? ADJ_SIDE_DEFAULT : shot->side].up, c.up);
    bool from_file = shot->camera && !shot->side;
    glm_vec3_center((float *)s->low, (float *)s->high, c.target);
    if (from_file) c = file_camera(s, &s->model->viewpoints[shot->camera - 1], c.target, radius);
    if (c.lens.fov_deg == 0) c.lens.fov_deg = DEFAULT_FOV_DEG;
    if (shot->fov_deg != 0) c.lens.fov_deg = (float)shot->fov_deg;
    if (shot->near_plane != 0) c.lens.near = (float)shot->near_plane;
    if (shot->far_plane != 0) c.lens.far = (float)shot->far_plane;
    if (shot->has_target) to_world(s, shot->target, c.target);
    if (shot->up[0] != 0 || shot->up[1] != 0 || shot->up[2] != 0)
        direction_to_world(s, shot->up, c.up);
    if (shot->has_eye) to_world(s, shot->eye, c.eye);
    choose_projection(
        shot, shot->has_eye || from_file ? 0 : stand_back(s, shot->side, aspect, plain, &c), &c);
    turn_about(c.eye, c.target, shot->orbit_deg / 360);
    if (shot->side) turn_about(c.up, GLM_VEC3_ZERO, shot->orbit_deg / 360);
    fit_planes(s, &c, radius, shot->far_plane != 0);
    return c;
}

adj_shot shot_of_camera(camera c, const subject *s) {
    adj_shot shot = {.has_eye = true,
                     .has_target = true,
                     .fov_deg = c.lens.fov_deg,
                     .half_height = c.lens.half_height,
                     .near_plane = c.lens.near,
                     .far_plane = c.lens.far,
                     .z_up = s->up == ADJ_AXIS_Z ? ADJ_ON : ADJ_OFF,
                     .up_axis = s->up};
    to_model(s, c.eye, shot.eye);
    to_model(s, c.target, shot.target);
    direction_to_model(s, c.up, shot.up);
    return shot;
}
