#include "handles.h"

#include <string.h>

void project_handle(handles h, int index, vec3 out) {
    mat3 axes;
    vec3 arm;
    shot_axes(h.shot, axes);
    for (int k = 0; k < 3; k++) arm[k] = (float)(h.corners[index][k] - h.shot->eye[k]);
    out[2] = -glm_vec3_dot(arm, axes[2]);
    float scale = h.size[1] / view_height(h.shot, out[2]), margin = h.size[1] / 40;
    for (int k = 0; k < 2; k++) {
        float in_frame = h.size[k] / 2 + (k ? -scale : scale) * glm_vec3_dot(arm, axes[k]);
        out[k] = (float)(h.lens.offset[k] + h.lens.zoom * in_frame);
        if (h.lens.zoom > 1) out[k] = glm_clamp(out[k], margin, h.size[k] - margin);
    }
}

/* Along the camera's axes. */
static void move_handle(handles h, int index, vec3 by, double moved[3][3]) {
    mat3 axes;
    vec3 step;
    shot_axes(h.shot, axes);
    glm_mat3_mulv(axes, by, step);
    memmove(moved, h.corners, sizeof(double[3][3]));
    for (int k = 0; k < 3; k++)
        moved[index][k] =
            fmin(fmax(round_to(moved[index][k] + step[k], 1e-4 / h.lens.zoom), -1e6), 1e6);
}

int find_handle(handles h, const int pointer[2], float reach) {
    if (!h.corners) return -1;
    for (int i = 2; i >= 0; i--) {
        vec3 at;
        project_handle(h, i, at);
        if (glm_vec2_distance(at, (vec2){(float)pointer[0], (float)pointer[1]}) < reach) return i;
    }
    return -1;
}

void drag_handle(handles h, int index, float across, float down, double moved[3][3]) {
    vec3 at;
    project_handle(h, index, at);
    float span = view_height(h.shot, at[2]) / (float)h.lens.zoom;
    move_handle(h, index, (vec3){across * span, -down * span, 0}, moved);
}

float push_handle(handles h, int index, float distance, double moved[3][3]) {
    vec3 at;
    move_handle(h, index, (vec3){0, 0, distance}, moved);
    h.corners = moved;
    project_handle(h, index, at);
    return at[2];
}
