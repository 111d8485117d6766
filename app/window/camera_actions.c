#include "camera_actions.h"

#include "options/parse.h"
#include "overlay/model_marks.h"

static const char given_camera[] = "eye target up fov half-height view";

static adj_shot *asked_shot(session *w) { return &asked_picture(w)->view.shot; }

static bool is_orthographic(session *w) {
    const adj_shot *shot = w->view.steered ? &w->view.shot : asked_shot(w);
    if (shot->half_height > 0 || shot->projection) return shot->projection != ADJ_PERSPECTIVE;
    return w->picture.settled.shot.half_height > 0;
}

static void forget_camera(session *w) {
    if (asked_shot(w)->half_height > 0) asked_shot(w)->projection = ADJ_ORTHOGRAPHIC;
    copy_options(&w->view.asked, &default_settings, given_camera);
    copy_options(&w->view.asked, &default_settings, "camera zoom");
    stop_steering(w);
}

/* First to the camera that was asked for, and from there to the exhibit's own. */
ACTION(reframe) {
    if (!step) return (state){""};
    if (!w->view.steered && w->view.orbit_deg == 0)
        copy_options(&w->view.asked, &default_settings, given_camera);
    forget_option(&w->view.asked, "zoom");
    stop_steering(w);
    return (state){""};
}

ACTION(toggle_flying) {
    if (step) w->flying = !w->flying;
    return on_or_off(w->flying);
}

ACTION(choose_camera_of_model) {
    if (step) forget_camera(w);
    if (step) forget_option(&w->view.asked, "projection");
    if (step) asked_shot(w)->camera = (uint32_t)which;
    return on_or_off(asked_shot(w)->camera == (uint32_t)which);
}

ACTION(cycle_camera) {
    uint32_t *number = &asked_shot(w)->camera;
    *number =
        (uint32_t)wrapped((int)*number + step, (int)w->picture.exhibit.facts->camera_count + 1);
    if (step) forget_option(&w->view.asked, "view");
    if (step) stop_steering(w);
    return *number ? described("%u", *number - 1) : described("automatic");
}

ACTION(look_from_side) {
    if (step) forget_camera(w);
    if (step) asked_shot(w)->side = (adj_side)which;
    bool is_current = !w->view.steered && asked_shot(w)->side == (adj_side)which;
    return described("%s", is_current && !step ? "on" : "");
}

ACTION(toggle_projection) {
    bool orthographic = is_orthographic(w) != (step != 0);
    if (!step) return on_or_off(orthographic);
    const adj_view *settled = &w->picture.settled;
    if (w->view.steered || asked_shot(w)->has_eye) {
        adj_shot *shot = take_camera(w);
        change_projection(shot, orthographic,
                          distance_between(shot->target, settled->low) +
                              distance_between(shot->target, settled->high));
        release_camera(w);
    }
    asked_shot(w)->half_height = 0;
    asked_shot(w)->projection = orthographic ? ADJ_ORTHOGRAPHIC : ADJ_PERSPECTIVE;
    return on_or_off(orthographic);
}

/* The likely ones come first. */
ACTION(cycle_up_axis) {
    static const adj_axis order[] = {ADJ_AXIS_Y,       ADJ_AXIS_Z,       ADJ_AXIS_X,
                                     ADJ_AXIS_MINUS_Y, ADJ_AXIS_MINUS_Z, ADJ_AXIS_MINUS_X};
    if (!w->picture.exhibit.model) return described("%s", step ? "only a model has one" : "");
    adj_axis now =
        asked_shot(w)->up_axis ? asked_shot(w)->up_axis : w->picture.settled.shot.up_axis;
    int place = COUNT_OF(order) - 1;
    while (place && order[place] != now) place--;
    adj_axis next = order[wrapped(place + step, COUNT_OF(order))];
    if (step) {
        adj_side side = asked_shot(w)->side;
        forget_camera(w);
        asked_shot(w)->side = side;
        asked_shot(w)->up_axis = next;
    }
    return described("%s", axis_names[next - ADJ_AXIS_X]);
}
