#include "cameras.h"

#include "maths/transforms.h"
#include "model/compose/camera.h"

#include <string.h>

static void move_into_model_space(const request *r, eye *e) {
    versor back = {-r->turn[1], -r->turn[2], -r->turn[3], r->turn[0]};
    mat3 axes;
    axes_of_rotation(back, axes);
    glm_vec3_sub(e->position, (float *)r->shift, e->position);
    glm_vec3_divs(e->position, r->scale, e->position);
    float *vectors[] = {e->position, e->ahead, e->up},
          *lengths[] = {&e->middle, &e->half_width, &e->bottom, &e->top, &e->near, &e->far};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        glm_mat3_mulv(axes, vectors[i], vectors[i]);
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) *lengths[i] /= r->scale;
}

void take_eye(simulation_view *v) {
    eye *e = &v->eye, other;
    read_struct(&v->layouts.eyes, v->asked.eyes_at, 0, e, sizeof *e);
    read_struct(&v->layouts.eyes, v->asked.eyes_at, 1, &other, sizeof other);
    for (int k = 0; k < 3; k++) {
        e->position[k] = (e->position[k] + other.position[k]) / 2;
        e->ahead[k] += other.ahead[k];
    }
    glm_vec3_divs(e->ahead, glm_vec3_norm(e->ahead), e->ahead);
    e->is_orthographic = e->is_orthographic > 0;
    e->middle = (e->middle + other.middle) / 2;
    if (!(e->half_width > 0))
        e->half_width = (e->top - e->bottom) / 2 * (float)v->asked.width / (float)v->asked.height;
    move_into_model_space(&v->asked, e);
    v->pixels_a_unit =
        (float)v->asked.height / (e->top - e->bottom) * (e->is_orthographic ? 1 : e->near);
}

void find_projection(const simulation_view *v, double far, double out[16]) {
    const eye *e = &v->eye;
    double near = e->near, half_height = (e->top - e->bottom) / 2.0,
           scale = e->is_orthographic ? 1 : near;
    memset(out, 0, 16 * sizeof *out);
    out[0] = scale / e->half_width;
    out[5] = scale / half_height;
    double *shift = e->is_orthographic ? out + 12 : out + 8, sign = e->is_orthographic ? -1 : 1;
    shift[0] = sign * e->middle / e->half_width;
    shift[1] = sign * (e->top + e->bottom) / (2 * half_height);
    out[10] = (e->is_orthographic ? 2 : far + near) / (near - far);
    out[14] = (e->is_orthographic ? far + near : 2 * far * near) / (near - far);
    out[e->is_orthographic ? 15 : 11] = -sign;
}

adj_camera camera_of(const simulation_view *v, float far) {
    const eye *e = &v->eye;
    double projection[16];
    /* Its axes are found at the origin, where the direction keeps its digits. */
    adj_camera c = camera_matrices((camera){.target = {e->ahead[0], e->ahead[1], e->ahead[2]},
                                            .up = {e->up[0], e->up[1], e->up[2]},
                                            .lens.fov_deg = 90},
                                   1);
    for (int k = 0; k < 3; k++)
        c.view[12 + k] = -dot((float[]){c.view[k], c.view[4 + k], c.view[8 + k]}, e->position);
    find_projection(v, far, projection);
    take_projection(&c, projection);
    return c;
}

void reflect_camera(adj_camera *c, const float plane[4]) {
    for (size_t row = 0; row < 3; row++) {
        float along = dot((float[]){c->view[row], c->view[4 + row], c->view[8 + row]}, plane);
        for (size_t i = 0; i < 4; i++) c->view[4 * i + row] -= 2 * along * plane[i];
    }
    for (size_t i = 0; i < 4; i++) c->projection[4 * i] *= -1;
}
