#include "navigation.h"

#include "overlay/model_marks.h"

#define TURNS_A_HEIGHT 0.5f /* of a drag as long as the window is high */
#define HALVINGS_A_NOTCH 0.2

/* As shares of the model's size. Nearer than this, floats no longer tell pixels apart. */
#define NEAREST 1e-4
#define FARTHEST 1e4

/* The point under the pointer that is as far in front of the eye as the target is. */
static void find_on_target_plane(const session *w, const adj_shot *shot, double out[3]) {
    const gesture *g = &w->gesture;
    double width = w->display.picture.width, height = w->display.picture.height;
    double pixel = view_height(shot, shot_distance(shot)) / height;
    double right = g->has_pointer ? (g->pointer[0] + 0.5 - width / 2) * pixel : 0,
           up = g->has_pointer ? (height / 2 - g->pointer[1] - 0.5) * pixel : 0;
    mat3 axes;
    shot_axes(shot, axes);
    for (int k = 0; k < 3; k++) out[k] = shot->target[k] + right * axes[0][k] + up * axes[1][k];
}

void zoom_to_pointer(session *w, float notches) {
    const gesture *g = &w->gesture;
    double whole = distance_between(w->picture.settled.low, w->picture.settled.high);
    adj_shot *shot = take_camera(w);
    surface_hit hit;
    bool flat = shot->half_height > 0;
    if (flat || !g->has_pointer || !find_hit_in_window(w, g->pointer[0], g->pointer[1], &hit))
        find_on_target_plane(w, shot, hit.position);
    double size = flat ? shot->half_height : distance_between(shot->eye, hit.position);
    if (notches > 0 ? size > NEAREST * whole : size < FARTHEST * whole)
        zoom_shot(shot, hit.position, exp2(-HALVINGS_A_NOTCH * notches));
    release_camera(w);
}

bool pivot_on_pointer(session *w, double pivot[3]) {
    surface_hit hit;
    if (!find_hit_in_window(w, w->gesture.pointer[0], w->gesture.pointer[1], &hit)) return false;
    memcpy(pivot, hit.position, sizeof hit.position);
    adj_shot *shot = take_camera(w);
    for (int k = 0; k < 3; k++) {
        if (shot->half_height > 0) shot->eye[k] += pivot[k] - shot->target[k];
        shot->target[k] = pivot[k];
    }
    release_camera(w);
    return true;
}

void orbit_camera(session *w, float across, float down) {
    const double *world_up = w->picture.study.to_model + 4;
    float turns = w->flying ? TURNS_A_HEIGHT / 2 : TURNS_A_HEIGHT;
    adj_shot *shot = take_camera(w);
    level_shot(shot, world_up);
    swing_shot(shot, w->flying, -across * turns, down * turns);
    release_camera(w);
}

void pan_camera(session *w, float across, float down) {
    adj_shot *shot = take_camera(w);
    float span = view_height(shot, shot_distance(shot));
    slide_shot(shot, (vec3){-across * span, down * span, 0});
    release_camera(w);
}
