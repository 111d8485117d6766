/* The corners of a lesson's triangle, which the mouse can move. */
#include "overlay/pixels.h"
#include "window.h"

enum { GRAB_POINTS = 16 };

/* Where a corner projects to, in pixels, and how far in front of the eye it is. */
static void project_handle(const window *w, int index, vec3 out) {
    camera c = w->picture.viewer.camera;
    mat3 axes;
    vec3 arm;
    camera_axes(c, axes);
    glm_vec3_sub(w->picture.viewer.scene->handles[index], c.eye, arm);
    out[2] = -glm_vec3_dot(arm, axes[2]);
    float scale = (float)w->display.height / 2 / view_half_height(c.lens, out[2]);
    out[0] = (float)w->display.width / 2 + scale * glm_vec3_dot(arm, axes[0]);
    out[1] = (float)w->display.height / 2 - scale * glm_vec3_dot(arm, axes[1]);
}

/* Moves the grabbed corner along the camera's axes. */
static void move_handle(window *w, vec3 by) {
    mat3 axes;
    camera_axes(w->picture.viewer.camera, axes);
    for (int k = 0; k < 3; k++)
        glm_vec3_muladds(axes[k], by[k], w->picture.viewer.scene->handles[w->handle]);
    w->stale = true;
}

void push_handle(window *w, float notches) {
    vec3 at;
    move_handle(w, (vec3){0, 0, 0.3f * notches});
    project_handle(w, w->handle, at);
    say(w, "vertex %d: w = %.2f%s", w->handle, at[2], at[2] < 0 ? ", behind the eye" : "");
}

void grab_handle(window *w, const SDL_MouseButtonEvent *button) {
    float density = display_density(&w->display);
    vec2 pointer = {density * (float)button->x, density * (float)button->y};
    if (!w->picture.viewer.scene->handles || button->button != SDL_BUTTON_LEFT) return;
    for (int i = 0; i < 3; i++) {
        vec3 at;
        project_handle(w, i, at);
        if (!(glm_vec2_distance(at, pointer) < GRAB_POINTS * density)) continue;
        w->handle = i;
        w->dragging_handle = w->stale = true;
    }
}

void drag_handle(window *w, float across, float down) {
    vec3 at;
    project_handle(w, w->handle, at);
    float span = 2 * view_half_height(w->picture.viewer.camera.lens, at[2]);
    move_handle(w, (vec3){across * span, -down * span, 0});
}

/* A corner behind the eye projects to the far side of the centre, and is drawn hollow. */
void draw_handles(const window *w, const canvas *c) {
    for (int i = 0; i < 3 && w->picture.viewer.scene->handles && w->settings->step == UNSET; i++) {
        vec3 at;
        project_handle(w, i, at);
        double radius = c->text_size * 0.55;
        draw_disc(c, at[0], at[1], radius * 1.3, i == w->handle ? WHITE : NIGHT);
        draw_disc(c, at[0], at[1], radius, corner_inks[i]);
        if (at[2] < 0) draw_disc(c, at[0], at[1], radius * 0.6, NIGHT);
    }
}
