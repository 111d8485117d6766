/* What the pointer does in the picture. */
#include "behaviours.h"

#include "measuring.h"
#include "navigation.h"
#include "overlay/model_marks.h"
#include "picking.h"
#include "selection.h"
#include "walking.h"

/* `which` says whether it turns about the eye. */
static caption drag_camera(action_call c, const pointer_motion *m) {
    float heights = 1 / (float)c.port->image.height;
    if (m->button == LEFT_BUTTON)
        orbit_camera(c.port, c.which, m->across * heights, m->down * heights);
    else
        pan_camera(c.port, m->across * heights, m->down * heights);
    return NO_CAPTION;
}
const behaviour orbit_or_pan = {.follow = drag_camera};

static caption drag_pixels(action_call c, const pointer_motion *m) {
    pan_zoom(c.port, m->across, m->down);
    return NO_CAPTION;
}
const behaviour drag_zoom = {.follow = drag_pixels};

static caption wheel_pixels(action_call c, const pointer_motion *m) {
    zoom_by_notches(c.port, m->notches);
    return NO_CAPTION;
}
const behaviour wheel_zoom = {.follow = wheel_pixels, .opens = MODE_ZOOM};

static caption push_corner(viewport *w, float notches) {
    float depth =
        push_handle(handles_of(w), w->gesture.handle, 0.3f * notches, asked_picture(w)->corners);
    asked_picture(w)->has_corners = true;
    redraw(w);
    return described("vertex %d: w = %.2f%s", w->gesture.handle, depth,
                     depth < 0 ? ", behind the eye" : "");
}

static caption turn_wheel(action_call c, const pointer_motion *m) {
    if (m->is_shifted) return wheel_pixels(c, m);
    if (handles_of(c.port).corners) return push_corner(c.port, m->notches);
    zoom_to_pointer(c.port, m->notches);
    return NO_CAPTION;
}
const behaviour wheel_camera = {.follow = turn_wheel};

static caption inspect_at_pointer(action_call c, const pointer_motion *m) {
    viewport *w = c.port;
    const debug_options *s = asked_debug(w);
    surface_hit hit = {.source.node = ADJ_NONE};
    if (w->picture.content.model) find_hit_at(w, w->pointer[0], w->pointer[1], &hit);
    w->gesture.click_opened_inspector = s->inspect[0] == UNSET;
    if (is_animated(w) && !w->view.asked.window.paused) {
        set_paused(w, true);
        w->gesture.click_paused = true;
    }
    inspect_pixel(w, pixel_at(lens_of(w), 0, w->pointer[0]), pixel_at(lens_of(w), 1, w->pointer[1]),
                  m->is_shifted);
    if (s->shown_pass) return NO_CAPTION;
    if (hit.source.node == ADJ_NONE)
        return described("inspecting %d, %d. ↑ zooms in, Enter steps through, and Esc closes.",
                         s->inspect[0], s->inspect[1]);
    return described("part %.80s, at %.80s; inspecting %d, %d. Ctrl+H hides it, and Esc closes.",
                     name_of_part(w->picture.content.facts, hit.source.node).text,
                     describe_point(w, hit.position).text, s->inspect[0], s->inspect[1]);
}
const behaviour inspect_clicked_pixel = {.follow = inspect_at_pointer, .opens = MODE_INSPECTOR};

static caption inspect_here(action_call c, int step) {
    (void)step;
    viewport *w = c.port;
    if (!w->has_pointer)
        memcpy(w->pointer, (int[]){(int)w->image.width / 2, (int)w->image.height / 2},
               sizeof w->pointer);
    asked_picture(w)->parts.selected = NULL;
    return inspect_at_pointer(c, &(pointer_motion){0});
}
const behaviour inspect_pixel_here = {CONTROL_BUTTON, .set = inspect_here, .opens = MODE_INSPECTOR};

/* In the user's own model it selects, unless the user is looking at pixels. */
static caption pick_at_pointer(action_call c, const pointer_motion *m) {
    viewport *w = c.port;
    const debug_options *s = asked_debug(w);
    const char **selected = &asked_picture(w)->parts.selected;
    surface_hit hit;
    w->gesture.selected_before = *selected;
    if (!w->picture.content.model || s->inspect[0] != UNSET || s->zoom[0] != UNSET)
        return inspect_at_pointer(c, m);
    w->gesture.click_opened_inspector = false;
    *selected =
        find_hit_at(w, w->pointer[0], w->pointer[1], &hit) ? word_for_source(w, hit.source) : NULL;
    redraw(w);
    if (!*selected) return NO_CAPTION;
    return described("%.90s, at %.80s. Ctrl+H hides it, and Ctrl+J inspects the pixel.",
                     describe_word(w, *selected).text, describe_point(w, hit.position).text);
}
const behaviour pick_clicked = {.follow = pick_at_pointer, .opens = MODE_INSPECTOR};

/* The first of the two clicks was not meant for the inspector or the selection. A lesson's camera
 * stays as it is. */
static caption pivot_at_pointer(action_call c, const pointer_motion *m) {
    viewport *w = c.port;
    double pivot[3];
    if (is_lesson(&w->picture.content)) return inspect_at_pointer(c, m);
    if (w->gesture.click_opened_inspector) close_inspection(w);
    asked_picture(w)->parts.selected = w->gesture.selected_before;
    if (!pivot_on_pointer(w, pivot)) return described("there is nothing there to orbit about");
    return described("orbiting about %.120s", describe_point(w, pivot).text);
}
const behaviour set_pivot = {.follow = pivot_at_pointer};

/* `which` says whether it is a diameter. */
static caption measure(action_call c, const pointer_motion *m) {
    (void)m;
    return c.which ? measure_diameter_at_pointer(c.port) : measure_at_pointer(c.port);
}
const behaviour measure_clicked_point = {.follow = measure};

static caption stand_there(action_call c, const pointer_motion *m) {
    (void)m;
    return stand_at_pointer(c.port);
}
const behaviour stand_on_clicked_floor = {.follow = stand_there};

static caption look_about(action_call c, const pointer_motion *m) {
    c.which = c.port->gesture.walker.is_standing;
    pointer_motion with_any_button = *m;
    if (c.which) with_any_button.button = LEFT_BUTTON;
    return drag_camera(c, &with_any_button);
}
const behaviour look_around = {.follow = look_about};

static caption wheel_on_foot(action_call c, const pointer_motion *m) {
    return c.port->gesture.walker.is_standing ? change_pace(c.port, m->notches) : turn_wheel(c, m);
}
const behaviour wheel_pace = {.follow = wheel_on_foot};

static caption ask_to_close(action_call c, const pointer_motion *m) {
    (void)c;
    (void)m;
    return described("Esc goes back to the picture, where a pixel can be picked.");
}
const behaviour refuse_click = {.follow = ask_to_close};
