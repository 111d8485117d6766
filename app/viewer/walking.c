#include "walking.h"

#include "footing.h"
#include "overlay/model_marks.h"

#define PACE_M_S 1.4
#define SETTLING_S 0.12 /* in which the eye follows the feet up a step, or down */
#define GAZE_M 2        /* from the eye to its target */
enum { WALKING_FOV_DEG = 65 };

static bool survey(viewport *w, ground *g) {
    const view_state *v = &w->view;
    if (!start_range_finder(
            &g->ranges, &w->picture,
            (moment){v->time_s, v->orbit_deg, .shot = v->steered ? &v->shot : NULL}))
        return false;
    g->metre =
        w->picture.content.builtin ? 1 : guess_metre(&g->ranges, w->picture.content.facts->unit);
    return true;
}

static void find_gaze(const ground *g, const adj_shot *shot, vec3 gaze) {
    for (size_t k = 0; k < 3; k++) {
        gaze[k] = 0;
        for (size_t i = 0; i < 3; i++)
            gaze[k] += (float)(g->ranges.to_model[4 * k + i] * (shot->target[i] - shot->eye[i]));
    }
    glm_vec3_normalize(gaze);
}

static void level(vec3 way) {
    way[1] = 0;
    if (glm_vec3_norm(way) < 1e-3f) glm_vec3_copy((vec3){0, 0, -1}, way);
    glm_vec3_normalize(way);
}

static void place_eye(viewport *w, const ground *g, vec3 gaze) {
    const walker *person = &w->gesture.walker;
    adj_shot *shot = take_camera(w);
    vec3 point = {person->feet[0], person->feet[1] + EYE_HEIGHT_M * g->metre + person->eye_lag,
                  person->feet[2]};
    point_to_model(&g->ranges, point, shot->eye);
    glm_vec3_muladds(gaze, GAZE_M * g->metre, point);
    point_to_model(&g->ranges, point, shot->target);
    memcpy(shot->up, g->ranges.to_model + 4, sizeof shot->up);
    release_camera(w);
}

/* A section would leave the eye above the walls. */
static void stand(viewport *w, const ground *g, vec3 feet, vec3 gaze) {
    walker *person = &w->gesture.walker;
    adj_view *asked = &asked_picture(w)->view;
    keep_clear_of_walls(g, feet);
    glm_vec3_copy(feet, person->feet);
    person->eye_lag = 0;
    level(gaze);
    adj_shot *shot = take_camera(w);
    if (!person->is_standing)
        shot->fov_deg = asked->shot.fov_deg > 0 ? asked->shot.fov_deg : WALKING_FOV_DEG;
    shot->half_height = asked->shot.half_height = 0;
    shot->projection = asked->shot.projection = ADJ_PROJECTION_DEFAULT;
    shot->camera = asked->clip_plane_count = 0;
    person->is_standing = true;
    place_eye(w, g, gaze);
}

static bool stand_under_eye(viewport *w, const ground *g) {
    const adj_shot *now = &w->picture.settled.shot;
    vec3 feet, gaze;
    point_to_world(&g->ranges, now->eye, feet);
    bool is_inside =
        feet[1] < g->ranges.high[1] + 2 * EYE_HEIGHT_M * g->metre && now->half_height == 0;
    bool was_given = asked_picture(w)->view.shot.has_eye && !w->view.steered;
    if (!(is_inside || was_given) || !drop_to_floor(g, feet)) return false;
    find_gaze(g, now, gaze);
    stand(w, g, feet, gaze);
    return true;
}

caption start_walking(viewport *w) {
    ground g;
    w->view.asked.window.walks = true;
    w->gesture.walker = (walker){.waits_for_click = true};
    if (!survey(w, &g)) return NO_CAPTION;
    bool stands = stand_under_eye(w, &g);
    stop_range_finder(&g.ranges);
    return described("%s", stands ? "on; a click on a floor goes there, and the wheel sets the pace"
                                  : "on; click a floor to stand there");
}

/* Up to a slope of 45 degrees, and seen from above. */
static bool is_floor(const ground *g, const surface_hit *hit, const double eye[3]) {
    vec3 corners[3], one, other, normal, from;
    for (int i = 0; i < 3; i++) point_to_world(&g->ranges, hit->corners[i], corners[i]);
    glm_vec3_sub(corners[1], corners[0], one);
    glm_vec3_sub(corners[2], corners[0], other);
    glm_vec3_cross(one, other, normal);
    point_to_world(&g->ranges, hit->position, one);
    point_to_world(&g->ranges, eye, from);
    glm_vec3_sub(from, one, from);
    return !hit->source.is_cap && fabsf(normal[1]) >= 0.7f * glm_vec3_norm(normal) &&
           normal[1] * glm_vec3_dot(normal, from) >= 0;
}

caption stand_at_pointer(viewport *w) {
    surface_hit hit;
    ground g;
    if (!find_hit_at(w, w->pointer[0], w->pointer[1], &hit) || !survey(w, &g))
        return described("there is no floor there to stand on");
    bool can_stand = is_floor(&g, &hit, w->picture.settled.shot.eye);
    if (can_stand) {
        vec3 feet, gaze;
        point_to_world(&g.ranges, hit.position, feet);
        find_gaze(&g, &w->picture.settled.shot, gaze);
        stand(w, &g, feet, gaze);
    }
    stop_range_finder(&g.ranges);
    return can_stand ? NO_CAPTION : described("that is no floor; click one to stand there");
}

static double pace_m_s(const viewport *w) {
    return PACE_M_S * exp2f(w->gesture.walker.pace_doublings);
}

caption change_pace(viewport *w, float notches) {
    float *doublings = &w->gesture.walker.pace_doublings;
    *doublings = glm_clamp(*doublings + notches / 3, -4, 4);
    return described("pace: %.2g m/s", pace_m_s(w));
}

static void take_steps(viewport *w, const ground *g, const vec3 way, double elapsed_s) {
    walker *person = &w->gesture.walker;
    vec3 gaze, ahead;
    find_gaze(g, &w->view.shot, gaze);
    glm_vec3_copy(gaze, ahead);
    level(ahead);
    float distance = (float)(pace_m_s(w) * elapsed_s) * g->metre, height = person->feet[1];
    walk_along(g, person->feet,
               (vec3){-distance * (way[0] * ahead[2] + way[2] * ahead[0]), 0,
                      distance * (way[0] * ahead[0] - way[2] * ahead[2])});
    person->eye_lag =
        (person->eye_lag + height - person->feet[1]) * expf((float)(-elapsed_s / SETTLING_S));
    if (fabsf(person->eye_lag) < 0.002f * g->metre) person->eye_lag = 0;
    place_eye(w, g, gaze);
}

caption walk(viewport *w, const vec3 way, double elapsed_s) {
    const walker *person = &w->gesture.walker;
    bool *walks = &w->view.asked.window.walks, steps = way[0] != 0 || way[2] != 0;
    if (person->is_standing && !w->view.steered) *walks = false;
    bool has_work =
        person->is_standing ? steps || person->eye_lag != 0 : steps || !person->waits_for_click;
    ground g;
    if (!*walks) w->gesture.walker = (walker){.is_standing = false};
    if (!*walks || !has_work || !survey(w, &g)) return NO_CAPTION;
    vec3 feet, gaze;
    if (person->is_standing)
        take_steps(w, &g, way, elapsed_s);
    else if (!stand_under_eye(w, &g) && find_place_to_stand(&g, feet, gaze))
        stand(w, &g, feet, gaze);
    stop_range_finder(&g.ranges);
    *walks = person->is_standing;
    return *walks ? NO_CAPTION
                  : described("%.200s has no floor to stand on", w->picture.content.facts->name);
}
