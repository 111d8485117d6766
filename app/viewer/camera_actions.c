/* The actions that choose a camera. */
#include "behaviours.h"

#include "options/parse.h"
#include "overlay/model_marks.h"

static const char given_camera[] = "eye target up fov half-height view";

static adj_shot *asked_shot(viewport *w) { return &asked_picture(w)->view.shot; }

static void forget_camera(viewport *w) {
    if (asked_shot(w)->half_height > 0) asked_shot(w)->projection = ADJ_ORTHOGRAPHIC;
    copy_options(&w->view.asked, &default_settings, given_camera);
    copy_options(&w->view.asked, &default_settings, "camera zoom");
    stop_steering(w);
}

/* First to the camera that was asked for, and from there to the content's own. */
static caption go_back(action_call c, int step) {
    (void)step;
    viewport *w = c.port;
    if (!w->view.steered && w->view.orbit_deg == 0)
        copy_options(&w->view.asked, &default_settings, given_camera);
    forget_option(&w->view.asked, "zoom");
    stop_steering(w);
    return NO_CAPTION;
}
const behaviour reframe = {CONTROL_BUTTON, .set = go_back};

static int get_camera(action_call c) { return (int)asked_shot(c.port)->camera; }
static caption set_camera(action_call c, int number) {
    if (c.port->picture.content.facts->camera_count) forget_camera(c.port);
    stop_steering(c.port);
    copy_options(&c.port->view.asked, &default_settings, "view projection");
    asked_shot(c.port)->camera = (uint32_t)number;
    return NO_CAPTION;
}
static caption name_camera(action_call c, int number) {
    const adj_model_facts *facts = c.port->picture.content.facts;
    if (!number) return described("automatic");
    if (number > (int)facts->camera_count) return NO_CAPTION;
    const char *name = facts->cameras[number - 1].name;
    return described("%d%s%.200s", number - 1, *name ? " " : "", name);
}
const behaviour choose_file_camera = {CONTROL_LIST, get_camera, set_camera, .name_of = name_camera};

static int is_side(action_call c) {
    return !c.port->view.steered && asked_shot(c.port)->side == (adj_side)c.which;
}
static caption set_side(action_call c, int step) {
    (void)step;
    forget_camera(c.port);
    asked_shot(c.port)->side = (adj_side)c.which;
    return NO_CAPTION;
}
const behaviour look_from_side = {CONTROL_CHOICE, is_side, .set = set_side};

static int is_orthographic(action_call c) {
    viewport *w = c.port;
    const adj_shot *shot = w->view.steered ? &w->view.shot : asked_shot(w);
    if (shot->half_height > 0 || shot->projection) return shot->projection != ADJ_PERSPECTIVE;
    return w->picture.settled.shot.half_height > 0;
}
static caption set_orthographic(action_call c, int on) {
    viewport *w = c.port;
    const adj_view *settled = &w->picture.settled;
    if (w->view.steered || asked_shot(w)->has_eye) {
        adj_shot *shot = take_camera(w);
        change_projection(shot, on,
                          distance_between(shot->target, settled->low) +
                              distance_between(shot->target, settled->high));
        release_camera(w);
    }
    asked_shot(w)->half_height = 0;
    asked_shot(w)->projection = on ? ADJ_ORTHOGRAPHIC : ADJ_PERSPECTIVE;
    return NO_CAPTION;
}
const behaviour switch_projection = {CONTROL_SWITCH, is_orthographic, .set = set_orthographic};

/* The likely ones come first. */
static const adj_axis up_axes[] = {ADJ_AXIS_Y,       ADJ_AXIS_Z,       ADJ_AXIS_X,
                                   ADJ_AXIS_MINUS_Y, ADJ_AXIS_MINUS_Z, ADJ_AXIS_MINUS_X};

static int get_up_axis(action_call c) {
    adj_axis asked = asked_shot(c.port)->up_axis,
             now = asked ? asked : c.port->picture.settled.shot.up_axis;
    int place = COUNT_OF(up_axes) - 1;
    while (place && up_axes[place] != now) place--;
    return place;
}
static caption set_up_axis(action_call c, int place) {
    viewport *w = c.port;
    if (!w->picture.content.model) return described("only a model has one");
    adj_side side = asked_shot(w)->side;
    forget_camera(w);
    asked_shot(w)->side = side;
    asked_shot(w)->up_axis = up_axes[place];
    return NO_CAPTION;
}
static caption name_up_axis(action_call c, int place) {
    (void)c;
    return described("%s",
                     place < (int)COUNT_OF(up_axes) ? axis_names[up_axes[place] - ADJ_AXIS_X] : "");
}
const behaviour choose_up_axis = {CONTROL_LIST, get_up_axis, set_up_axis, .name_of = name_up_axis};
