#include "camera.h"

#include <string.h>

/* glm_vec3_normalize() would lose a vector a micron long. */
static bool normalize_any(vec3 v) {
    float largest = fmaxf(fmaxf(fabsf(v[0]), fabsf(v[1])), fabsf(v[2]));
    if (!(largest > 0)) return false;
    glm_vec3_divs(v, largest, v);
    glm_vec3_divs(v, glm_vec3_norm(v), v);
    return true;
}

/* Unit vectors to the right, up and backwards. */
static void camera_axes(camera c, mat3 axes) {
    glm_vec3_sub(c.eye, c.target, axes[2]);
    if (!normalize_any(axes[2])) glm_vec3_copy((vec3){0, 0, 1}, axes[2]);
    normalize_any(c.up);
    glm_vec3_cross(c.up, axes[2], axes[0]);
    if (glm_vec3_norm2(axes[0]) < 1e-12f) /* looking straight along `up` */
        glm_vec3_cross(fabsf(axes[2][1]) > 0.5f ? (vec3){0, 0, -axes[2][1]} : (vec3){0, 1, 0},
                       axes[2], axes[0]);
    normalize_any(axes[0]);
    glm_vec3_cross(axes[2], axes[0], axes[1]);
}

float view_half_height(lens l, float distance) {
    if (l.half_height > 0) return l.half_height;
    return (float)(distance * adj_sine(l.fov_deg / 720.0) / cosine(l.fov_deg / 720.0));
}

adj_camera camera_matrices(camera c, float aspect) {
    mat3 axes;
    mat4 view = GLM_MAT4_IDENTITY_INIT, projection = GLM_MAT4_ZERO_INIT;
    camera_axes(c, axes);
    for (int row = 0; row < 3; row++) {
        for (int i = 0; i < 3; i++) view[i][row] = axes[row][i];
        view[3][row] = -glm_vec3_dot(axes[row], c.eye);
    }
    float near = c.lens.near, far = c.lens.far;
    projection[1][1] = 1 / view_half_height(c.lens, 1);
    projection[0][0] = projection[1][1] / aspect;
    if (c.lens.half_height > 0) {
        projection[2][2] = 1 / (far - near);
        projection[3][2] = far / (far - near);
        projection[3][3] = 1;
    } else {
        projection[2][2] = far > 0 ? near / (far - near) : 0;
        projection[3][2] = far > 0 ? near * (far / (far - near)) : near;
        projection[2][3] = -1;
    }
    adj_camera result = {.depth_range = ADJ_DEPTH_ONE_TO_ZERO};
    memcpy(result.view, view, sizeof view);
    memcpy(result.projection, projection, sizeof projection);
    return result;
}

void calibrate(adj_camera *c, const double intrinsics[5], uint32_t width, uint32_t height) {
    c->projection[0] = (float)(2 * intrinsics[0] / width);
    c->projection[4] = (float)(-2 * intrinsics[4] / width);
    c->projection[5] = (float)(2 * intrinsics[1] / height);
    c->projection[8] = (float)(1 - 2 * intrinsics[2] / width);
    c->projection[9] = (float)(2 * intrinsics[3] / height - 1);
}

lens take_projection(adj_camera *c, const double m[16]) {
    double scale = m[11] < 0 ? -m[11] : m[15];
    for (int i = 0; i < 16; i++) /* depth is reversed here */
        c->projection[i] = (float)((i % 4 == 2 ? (m[i + 1] - m[i]) / 2 : m[i]) / scale);
    if (m[11] < 0) return (lens){.fov_deg = (float)(720 * adj_angle_of(fabs(m[5]), scale))};
    return (lens){.half_height = (float)fabs(scale / m[5]),
                  .near = (float)((m[14] + scale) / m[10]),
                  .far = (float)((m[14] - scale) / m[10])};
}

void find_intrinsics(const adj_camera *c, uint32_t width, uint32_t height, double out[5]) {
    const float *m = c->projection;
    bool flat = is_orthographic(c);
    out[0] = m[0] * (width / 2.0);
    out[1] = m[5] * (height / 2.0);
    out[2] = (1.0 + (flat ? m[12] : -m[8])) * (width / 2.0);
    out[3] = (1.0 - (flat ? m[13] : -m[9])) * (height / 2.0);
    out[4] = 0 - m[4] * (width / 2.0);
}

void turn_about(vec3 point, vec3 centre, double turns) {
    if (turns == floor(turns)) return;
    double x = point[0] - centre[0], z = point[2] - centre[2];
    point[0] = (float)(centre[0] + x * cosine(turns) + z * adj_sine(turns));
    point[2] = (float)(centre[2] + z * cosine(turns) - x * adj_sine(turns));
}
