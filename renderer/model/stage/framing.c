#include "framing.h"

#define DEFAULT_FOV_DEG 35
#define MARGIN 1.06f

/* A little to the right of the front, and a little above. */
static const vec3 towards_eye = {0.4082f, 0.2588f, 0.8754f};

static float radius_of(const vec3 low, const vec3 high) {
    double x = high[0] - low[0];
    double y = high[1] - low[1];
    double z = high[2] - low[2];
    double radius = sqrt(x * x + y * y + z * z) / 2;
    return radius > 0 ? (float)radius : 1;
}

/* Fits the solid that the model sweeps out as it turns, so that no orbit takes it out of view. */
static float distance_to_fit(const subject *s, lens l, float aspect) {
    float tall = view_half_height(l, 1) / MARGIN, wide = tall * aspect, distance = 0;
    float rise = towards_eye[1], run = sqrtf(1 - rise * rise), height = s->high[1] - s->low[1];
    for (int slab = 0; slab < EXTENT_SLABS; slab++) {
        float reach = s->extent.reach[s->z_up][slab];
        for (int end = 0; end < 2; end++) {
            float y = height * ((float)(slab + end) / EXTENT_SLABS - 0.5f);
            distance = fmaxf(distance, y * rise + reach * sqrtf(run * run + 1 / (wide * wide)));
            for (int side = -1; side <= 1; side += 2) {
                float slope = (float)side / tall;
                distance =
                    fmaxf(distance, y * (rise + run * slope) + reach * fabsf(run - rise * slope));
            }
        }
    }
    return distance > 0 ? distance : 3 * radius_of(s->low, s->high);
}

static camera file_camera(const subject *s, const viewpoint *p, vec3 centre, float radius) {
    const placement *where = p->node ? &s->pose.worlds[p->node->index] : &s->stage;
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

/* Reversed float depth is as precise with a very near plane as with a tight one. */
static void fit_planes(camera *c, float radius, bool far_is_given) {
    lens *l = &c->lens;
    float distance = 2 * radius_of(c->eye, c->target);
    if (l->half_height == 0 && l->near <= 0) l->near = fminf(radius, distance) / 500;
    if (l->half_height > 0 && l->far == 0 && l->near >= 0) l->far = l->near + distance + 2 * radius;
    if (l->far <= 0 || l->far > l->near) return;
    if (far_is_given)
        l->near = l->far / 1000;
    else
        l->far = l->half_height > 0 ? 2 * l->near + 2 * radius : 0;
}

camera choose_camera(const adj_shot *shot, const subject *s, float aspect) {
    float radius = radius_of(s->low, s->high);
    camera c = {.up = {0, 1, 0}};
    glm_vec3_center((float *)s->low, (float *)s->high, c.target);
    if (shot->camera) c = file_camera(s, &s->model->viewpoints[shot->camera - 1], c.target, radius);
    if (c.lens.fov_deg == 0) c.lens.fov_deg = DEFAULT_FOV_DEG;
    if (shot->fov_deg != 0) c.lens.fov_deg = (float)shot->fov_deg;
    if (shot->near_plane != 0) c.lens.near = (float)shot->near_plane;
    if (shot->far_plane != 0) c.lens.far = (float)shot->far_plane;
    if (shot->has_target) to_stage(s, shot->target, c.target);
    if (shot->up[0] != 0 || shot->up[1] != 0 || shot->up[2] != 0)
        direction_to_stage(s, shot->up, c.up);
    if (shot->has_eye) {
        to_stage(s, shot->eye, c.eye);
    } else if (!shot->camera) {
        glm_vec3_copy(c.target, c.eye);
        glm_vec3_muladds((float *)towards_eye, distance_to_fit(s, c.lens, aspect), c.eye);
    }
    if (shot->half_height != 0) c.lens.half_height = (float)shot->half_height;
    turn_about(c.eye, c.target, shot->orbit_deg / 360);
    fit_planes(&c, radius, shot->far_plane != 0);
    return c;
}

adj_shot shot_of_camera(camera c, const subject *s) {
    adj_shot shot = {.has_eye = true,
                     .has_target = true,
                     .fov_deg = c.lens.fov_deg,
                     .half_height = c.lens.half_height,
                     .near_plane = c.lens.near,
                     .far_plane = c.lens.far,
                     .z_up = s->z_up ? ADJ_ON : ADJ_OFF};
    to_model(s, c.eye, shot.eye);
    to_model(s, c.target, shot.target);
    direction_to_model(s, c.up, shot.up);
    return shot;
}
