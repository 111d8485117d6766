#include "steering.h"

/* Only differences become floats, so a model far from the origin is steered as smoothly. */
static double arm_of(const adj_shot *s, vec3 direction) {
    double arm[3], length = 0;
    for (int k = 0; k < 3; k++) {
        arm[k] = s->eye[k] - s->target[k];
        length += arm[k] * arm[k];
    }
    for (int k = 0; k < 3; k++)
        direction[k] = length > 0 ? (float)(arm[k] / sqrt(length)) : k == 2 ? 1.0f : 0;
    return sqrt(length);
}

static void pole_of(const adj_shot *s, vec3 pole) {
    glm_vec3_normalize_to((vec3){(float)s->up[0], (float)s->up[1], (float)s->up[2]}, pole);
}

void shot_axes(const adj_shot *s, mat3 axes) {
    vec3 pole;
    arm_of(s, axes[2]);
    pole_of(s, pole);
    glm_vec3_crossn(pole, axes[2], axes[0]);
    if (glm_vec3_norm2(axes[0]) == 0)
        glm_vec3_copy(fabsf(axes[2][0]) < 0.5f ? GLM_XUP : GLM_ZUP, axes[0]);
    glm_vec3_cross(axes[2], axes[0], axes[1]);
}

float shot_distance(const adj_shot *s) { return (float)arm_of(s, (vec3){0}); }

float view_height(const adj_shot *s, float distance) {
    return 2 *
           (float)(s->half_height > 0 ? s->half_height : distance * tan(s->fov_deg / 720 * TURN));
}

void swing_shot(adj_shot *s, bool about_eye, float across_turns, float up_turns) {
    const float steepest = 0.247f * (float)TURN;
    mat3 axes;
    vec3 pole, arm;
    shot_axes(s, axes);
    pole_of(s, pole);
    double length = arm_of(s, arm);
    float elevation = asinf(glm_clamp(glm_vec3_dot(arm, pole), -1, 1));
    glm_vec3_rotate(arm,
                    elevation - glm_clamp(elevation + up_turns * (float)TURN, -steepest, steepest),
                    axes[0]);
    glm_vec3_rotate(arm, across_turns * (float)TURN, pole);
    glm_vec3_normalize(arm);
    for (int k = 0; k < 3; k++) {
        if (about_eye)
            s->target[k] = s->eye[k] - length * arm[k];
        else
            s->eye[k] = s->target[k] + length * arm[k];
    }
}

void slide_shot(adj_shot *s, vec3 by) {
    mat3 axes;
    vec3 step;
    shot_axes(s, axes);
    glm_mat3_mulv(axes, by, step);
    for (int k = 0; k < 3; k++) {
        s->eye[k] += step[k];
        s->target[k] += step[k];
    }
}

void keep_shot_above(adj_shot *s, const float plane[4]) {
    double length = glm_vec3_norm((float *)plane), height = plane[3];
    for (int k = 0; k < 3; k++) height += plane[k] * s->eye[k];
    double least = 0.02 * shot_distance(s);
    if (!(length > 0 && height < least * length)) return;
    for (int k = 0; k < 3; k++) s->eye[k] += (least - height / length) * plane[k] / length;
}

void zoom_shot(adj_shot *s, const double about[3], double factor) {
    s->half_height *= factor;
    for (int k = 0; k < 3; k++) {
        double target = about[k] + factor * (s->target[k] - about[k]);
        s->eye[k] = target + (s->half_height > 0 ? 1 : factor) * (s->eye[k] - s->target[k]);
        s->target[k] = target;
    }
}

void level_shot(adj_shot *s, const double world_up[3]) {
    const double tip = 0.02;
    mat3 axes;
    shot_axes(s, axes);
    double rise = 0, length = shot_distance(s);
    for (int k = 0; k < 3; k++) rise += world_up[k] * axes[2][k];
    if (!(fabs(rise) > 0.99999)) return;
    for (int k = 0; k < 3; k++) {
        s->eye[k] -= rise * tip * length * axes[1][k];
        s->up[k] = world_up[k];
    }
}

void change_projection(adj_shot *s, bool orthographic, double clearance) {
    vec3 back;
    double distance = arm_of(s, back), half_height = view_height(s, (float)distance) / 2;
    distance =
        orthographic ? fmax(distance, clearance) : half_height / tan(s->fov_deg / 720 * TURN);
    s->half_height = orthographic ? half_height : 0;
    s->projection = orthographic ? ADJ_ORTHOGRAPHIC : ADJ_PERSPECTIVE;
    for (int k = 0; k < 3; k++) s->eye[k] = s->target[k] + distance * back[k];
}

double round_to(double x, double step) {
    if (!(step > 1e-20 && step < 1e20)) return x;
    double power = 1;
    while (step < 1 ? step * power < 1 : step >= 10 * power) power *= 10;
    return step < 1 ? round(x * power) / power : round(x / power) * power;
}

void round_shot(adj_shot *s) {
    double step =
        1e-5 * (s->half_height > 0 ? fmin(s->half_height, shot_distance(s)) : shot_distance(s));
    for (int k = 0; k < 3; k++) {
        s->eye[k] = round_to(s->eye[k], step);
        s->target[k] = round_to(s->target[k], step);
        s->up[k] = round_to(s->up[k], 1e-5 * (fabs(s->up[0]) + fabs(s->up[1]) + fabs(s->up[2])));
    }
    s->fov_deg = round_to(s->fov_deg, 1e-5 * s->fov_deg);
    s->half_height = round_to(s->half_height, 1e-5 * s->half_height);
}
