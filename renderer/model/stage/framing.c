/* Where the camera stands: as the user says, as the file says, or so as to frame the model. */
#include "model/scene/pose.h"
#include "stage.h"

#define DEFAULT_FOV_DEG 35
#define MARGIN 1.06f

/* A little to the right of the front, and a little above. */
static const vec3 towards_eye = {0.4082f, 0.2588f, 0.8754f};

static float radius_of(vec3 low, vec3 high) {
    double x = high[0] - low[0];
    double y = high[1] - low[1];
    double z = high[2] - low[2];
    double radius = sqrt(x * x + y * y + z * z) / 2;
    return radius > 0 ? (float)radius : 1;
}

/* Fits the solid that the model sweeps out as it turns, so that no orbit takes it out of view. */
static float distance_to_fit(const viewer *v, vec3 low, vec3 high, lens l, float aspect) {
    float tall = view_half_height(l, 1) / MARGIN, wide = tall * aspect, distance = 0;
    float rise = towards_eye[1], run = sqrtf(1 - rise * rise), height = high[1] - low[1];
    for (int slab = 0; slab < EXTENT_SLABS; slab++) {
        float reach = viewer_extent(v)->reach[v->upright][slab];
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
    return distance > 0 ? distance : 3 * radius_of(low, high);
}

static void to_stage(const viewer *v, const double point[3], vec3 out) {
    double placed[3];
    place_point(&v->stage, point, placed);
    for (int k = 0; k < 3; k++) out[k] = (float)placed[k];
}

static camera file_camera(const viewer *v, const viewpoint *p, vec3 centre, float radius) {
    const placement *where = p->node ? &p->node->world : &v->stage;
    camera c = {.lens = p->lens};
    vec3 ahead, to_centre;
    for (int k = 0; k < 3; k++) c.eye[k] = (float)where->offset[k];
    glm_vec3_scale_as((float *)where->linear[2], -1, ahead);
    glm_vec3_copy((float *)where->linear[1], c.up);
    glm_vec3_sub(centre, c.eye, to_centre);
    glm_vec3_copy(c.eye, c.target);
    glm_vec3_muladds(ahead, fmaxf(glm_vec3_dot(ahead, to_centre), radius), c.target);
    return c;
}

camera choose_camera(const viewer *v, const camera *directed, float aspect) {
    const settings *s = v->settings;
    vec3 low, high;
    stage_bounds(v, low, high);
    camera c = {.up = {0, 1, 0}};
    glm_vec3_center(low, high, c.target);
    if (directed) c = *directed;
    if (s->camera != UNSET)
        c = file_camera(v, &v->scene->viewpoints[s->camera], c.target, radius_of(low, high));
    if (c.lens.fov_deg == 0) c.lens.fov_deg = DEFAULT_FOV_DEG;
    if (!isnan(s->fov_deg)) c.lens.fov_deg = (float)s->fov_deg;
    if (!isnan(s->near)) c.lens.near = (float)s->near;
    if (!isnan(s->far)) c.lens.far = (float)s->far;
    if (!isnan(s->target[0])) to_stage(v, s->target, c.target);
    if (!isnan(s->up[0]))
        glm_mat3_mulv((vec3 *)v->stage.linear,
                      (vec3){(float)s->up[0], (float)s->up[1], (float)s->up[2]}, c.up);
    if (!isnan(s->eye[0])) {
        to_stage(v, s->eye, c.eye);
    } else if (!directed && s->camera == UNSET) {
        glm_vec3_copy(c.target, c.eye);
        glm_vec3_muladds((float *)towards_eye, distance_to_fit(v, low, high, c.lens, aspect),
                         c.eye);
    }
    return c;
}

/* Reversed float depth is as precise with a very near plane as with a tight one. */
void fit_planes(const viewer *v, camera *c) {
    vec3 low, high;
    stage_bounds(v, low, high);
    lens *l = &c->lens;
    float radius = radius_of(low, high), distance = 2 * radius_of(c->eye, c->target);
    if (l->half_height == 0 && l->near <= 0) l->near = fminf(radius, distance) / 500;
    if (l->far > 0 && l->far <= l->near) {
        if (isnan(v->settings->far))
            l->far = l->half_height > 0 ? 2 * l->near + 2 * radius : 0;
        else
            l->near = l->far / 1000;
    }
}
