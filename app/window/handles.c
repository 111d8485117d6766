#include "handles.h"

#include "overlay/pixels.h"

/* Where a corner projects to, in pixels, and how far in front of the eye it is. */
static void project_handle(handles h, int index, vec3 out) {
    mat3 axes;
    vec3 arm;
    shot_axes(h.shot, axes);
    for (int k = 0; k < 3; k++) arm[k] = h.corners[index][k] - (float)h.shot->eye[k];
    out[2] = -glm_vec3_dot(arm, axes[2]);
    float scale = h.size[1] / view_height(h.shot, out[2]);
    out[0] = h.size[0] / 2 + scale * glm_vec3_dot(arm, axes[0]);
    out[1] = h.size[1] / 2 - scale * glm_vec3_dot(arm, axes[1]);
}

/* Along the camera's axes. */
static void move_handle(handles h, int index, vec3 by) {
    mat3 axes;
    shot_axes(h.shot, axes);
    for (int k = 0; k < 3; k++) glm_vec3_muladds(axes[k], by[k], h.corners[index]);
}

int find_handle(handles h, vec2 pointer, float reach) {
    for (int i = 2; h.corners && i >= 0; i--) {
        vec3 at;
        project_handle(h, i, at);
        if (glm_vec2_distance(at, pointer) < reach) return i;
    }
    return -1;
}

void drag_handle(handles h, int index, float across, float down) {
    vec3 at;
    project_handle(h, index, at);
    float span = view_height(h.shot, at[2]);
    move_handle(h, index, (vec3){across * span, -down * span, 0});
}

float push_handle(handles h, int index, float distance) {
    vec3 at;
    move_handle(h, index, (vec3){0, 0, distance});
    project_handle(h, index, at);
    return at[2];
}

/* A corner behind the eye projects to the far side of the centre, and is drawn hollow. */
void draw_handles(handles h, int chosen, const canvas *c) {
    for (int i = 0; i < 3 && h.corners; i++) {
        vec3 at;
        project_handle(h, i, at);
        double radius = c->text_size * 0.55;
        draw_disc(c, at[0], at[1], radius * 1.3, i == chosen ? WHITE : NIGHT);
        draw_disc(c, at[0], at[1], radius, corner_inks[i]);
        if (at[2] < 0) draw_disc(c, at[0], at[1], radius * 0.6, NIGHT);
    }
}
