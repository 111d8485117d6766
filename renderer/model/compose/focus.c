#include "focus.h"

#include "camera.h"
#include "framing.h"

enum { RAYS = 9 };

/* The rays go through the middle of the picture, and this share of the way to its edges. */
#define RAY_SPREAD 0.6f

/* What is farther than this many times the nearest thing is left to the wider cascades. */
#define DEPTH_OF_FOCUS 2.5f

/* A step of 1 along a ray goes 1 deeper into the view. */
typedef struct ray {
    vec3 start, step;
} ray;

typedef struct search {
    const adj_camera *camera;
    ray rays[RAYS];
    float depths[RAYS];  /* at which each first meets a box */
    float least_depth;   /* that is believed, in a box that is flat */
    vec3 nearest_centre; /* of the boxes in view, which the rays may all miss */
    float nearest_centre_depth;
} search;

static void eye_to_world(const adj_camera *c, const vec3 v, bool is_point, vec3 out) {
    for (size_t k = 0; k < 3; k++) {
        out[k] = 0;
        for (size_t i = 0; i < 3; i++)
            out[k] += c->view[4 * k + i] * (v[i] - (is_point ? c->view[12 + i] : 0));
    }
}

static ray ray_through(const adj_camera *c, float x, float y) {
    const float *m = c->projection;
    bool flat = is_orthographic(c);
    vec3 start = {flat ? (x - m[12]) / m[0] : 0, flat ? (y - m[13]) / m[5] : 0, 0},
         step = {flat ? 0 : (x + m[8]) / m[0], flat ? 0 : (y + m[9]) / m[5], -1};
    ray r;
    eye_to_world(c, start, true, r.start);
    eye_to_world(c, step, false, r.step);
    return r;
}

/* From inside a box, its contents are taken to be as far away as its nearest sides are from its
 * middle: the walls of a room, or the ground. */
static float depth_of_box(const ray *r, const vec3 centre, const vec3 half_size) {
    float enters = -INFINITY, leaves = INFINITY;
    for (int k = 0; k < 3; k++) {
        float middle = (centre[k] - r->start[k]) / (r->step[k] != 0 ? r->step[k] : 1e-20f),
              reach = half_size[k] / fmaxf(fabsf(r->step[k]), 1e-20f);
        enters = middle - reach > enters ? middle - reach : enters;
        leaves = middle + reach < leaves ? middle + reach : leaves;
    }
    if (enters > leaves || leaves < 0) return INFINITY;
    return enters > 0 ? enters : glm_vec3_min((float *)half_size);
}

static void note_centre(search *s, const vec3 centre, float radius) {
    const float *view = s->camera->view, *m = s->camera->projection;
    vec3 at;
    for (int k = 0; k < 3; k++)
        at[k] =
            view[k] * centre[0] + view[4 + k] * centre[1] + view[8 + k] * centre[2] + view[12 + k];
    float depth = -at[2], w = is_orthographic(s->camera) ? 1 : depth;
    if (depth > radius && depth < s->nearest_centre_depth &&
        fabsf(m[0] * at[0] + m[8] * at[2] + m[12]) < w &&
        fabsf(m[5] * at[1] + m[9] * at[2] + m[13]) < w) {
        s->nearest_centre_depth = depth;
        glm_vec3_copy((float *)centre, s->nearest_centre);
    }
}

static void look_at_draw(search *s, const adj_draw *d, const part *p) {
    vec3 centre, half_size = {0, 0, 0};
    for (size_t k = 0; k < 3; k++) {
        centre[k] = d->transform[12 + k];
        for (size_t i = 0; i < 3; i++) {
            centre[k] += d->transform[4 * i + k] * (p->low[i] + p->high[i]) / 2;
            half_size[k] += fabsf(d->transform[4 * i + k]) * (p->high[i] - p->low[i]) / 2;
        }
    }
    note_centre(s, centre, glm_vec3_norm(half_size));
    for (int i = 0; i < RAYS; i++) {
        float depth = depth_of_box(&s->rays[i], centre, half_size);
        if (depth < s->depths[i]) s->depths[i] = fmaxf(depth, s->least_depth);
    }
}

/* Most of the way from the middle of the picture to a corner. */
static float view_radius(const adj_camera *c, float depth) {
    const float *m = c->projection;
    return 0.8f * (is_orthographic(c) ? 1 : depth) * sqrtf(1 / (m[0] * m[0]) + 1 / (m[5] * m[5]));
}

void focus_shadow(const subject *s, const adj_camera *c, adj_shadow *shadow) {
    search found = {c, .least_depth = 1e-6f * shadow->radius, .nearest_centre_depth = INFINITY};
    for (int i = 0; i < RAYS; i++) {
        int column = i % 3 - 1, row = i / 3 - 1;
        found.rays[i] = ray_through(c, RAY_SPREAD * (float)column, RAY_SPREAD * (float)row);
        found.depths[i] = INFINITY;
    }
    if (view_radius(c, distance_to_subject(s, found.rays[RAYS / 2].start)) > shadow->radius / 2)
        return;
    for (uint32_t k = 0; k < instance_count(s); k++) {
        const pose *now = instance_pose(s, k);
        for (uint32_t i = 0; i < now->draw_count; i++)
            if (!now->draws[i].joints) look_at_draw(&found, &now->draws[i], now->sources[i].part);
    }
    float nearest = found.nearest_centre_depth;
    for (int i = 0; i < RAYS; i++) nearest = fminf(found.depths[i], nearest);
    if (!(nearest < INFINITY)) return;
    vec3 low = {INFINITY, INFINITY, INFINITY}, high = {-INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i <= RAYS; i++) {
        if (!((i < RAYS ? found.depths[i] : found.nearest_centre_depth) <=
              DEPTH_OF_FOCUS * nearest))
            continue;
        vec3 point;
        glm_vec3_copy(i < RAYS ? found.rays[i].start : found.nearest_centre, point);
        if (i < RAYS) glm_vec3_muladds(found.rays[i].step, found.depths[i], point);
        glm_vec3_minv(low, point, low);
        glm_vec3_maxv(high, point, high);
    }
    float radius = fmaxf(glm_vec3_distance(low, high) / 2, view_radius(c, nearest));
    if (!isfinite(radius + glm_vec3_norm2(low) + glm_vec3_norm2(high))) return;
    glm_vec3_center(low, high, shadow->focus);
    shadow->focus_radius = radius;
}
