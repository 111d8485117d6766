#include "navigation.h"

#include "overlay/model_marks.h"

#define TURNS_A_HEIGHT 0.5f /* of a drag as long as the window is high */
#define HALVINGS_A_NOTCH 0.2

/* As shares of the model's size. Nearer than this, floats no longer tell pixels apart. */
#define NEAREST 1e-4
#define FARTHEST 1e4

/* The point under the pointer that is as far in front of the eye as the target is. */
static void find_on_target_plane(const viewport *w, const adj_shot *shot, double out[3]) {
    double width = w->image.width, height = w->image.height;
    double pixel = view_height(shot, shot_distance(shot)) / height;
    double right = w->has_pointer ? (w->pointer[0] + 0.5 - width / 2) * pixel : 0,
           up = w->has_pointer ? (height / 2 - w->pointer[1] - 0.5) * pixel : 0;
    mat3 axes;
    shot_axes(shot, axes);
    for (int k = 0; k < 3; k++) out[k] = shot->target[k] + right * axes[0][k] + up * axes[1][k];
}

void zoom_to_pointer(viewport *w, float notches) {
    double whole = distance_between(w->picture.settled.low, w->picture.settled.high);
    adj_shot *shot = take_camera(w);
    surface_hit hit;
    bool flat = shot->half_height > 0;
    if (flat || !w->has_pointer || !find_hit_at(w, w->pointer[0], w->pointer[1], &hit))
        find_on_target_plane(w, shot, hit.position);
    double size = flat ? shot->half_height : distance_between(shot->eye, hit.position);
    if (notches > 0 ? size > NEAREST * whole : size < FARTHEST * whole)
        zoom_shot(shot, hit.position, exp2(-HALVINGS_A_NOTCH * notches));
    release_camera(w);
}

bool pivot_on_pointer(viewport *w, double pivot[3]) {
    surface_hit hit;
    if (!find_hit_at(w, w->pointer[0], w->pointer[1], &hit)) return false;
    memcpy(pivot, hit.position, sizeof hit.position);
    adj_shot *shot = take_camera(w);
    for (int k = 0; k < 3; k++) {
        if (shot->half_height > 0) shot->eye[k] += pivot[k] - shot->target[k];
        shot->target[k] = pivot[k];
    }
    release_camera(w);
    return true;
}

void orbit_camera(viewport *w, bool about_eye, float across, float down) {
    const double *world_up = w->picture.report.to_model + 4;
    float turns = about_eye ? TURNS_A_HEIGHT / 2 : TURNS_A_HEIGHT;
    adj_shot *shot = take_camera(w);
    level_shot(shot, world_up);
    swing_shot(shot, about_eye, -across * turns, down * turns);
    release_camera(w);
}

void pan_camera(viewport *w, float across, float down) {
    adj_shot *shot = take_camera(w);
    float span = view_height(shot, shot_distance(shot));
    slide_shot(shot, (vec3){-across * span, down * span, 0});
    release_camera(w);
}

void fly_camera(viewport *w, vec3 way) {
    adj_shot *shot = take_camera(w);
    glm_vec3_scale(way, shot_distance(shot), way);
    slide_shot(shot, way);
    release_camera(w);
}
