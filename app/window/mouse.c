#include "mouse.h"

#include "camera_actions.h"
#include "gizmo.h"
#include "measuring.h"
#include "navigation.h"
#include "overlay/model_marks.h"
#include "picking.h"
#include "section_plane.h"
#include "side_panel.h"

enum { CLICK_POINTS = 4, GRAB_POINTS = 16 };

static bool is_shifted(const session *w) {
    return w->held[SDL_SCANCODE_LSHIFT] || w->held[SDL_SCANCODE_RSHIFT];
}

/* The mouse then works the microscope, and leaves the camera alone. */
static bool is_magnifying(session *w) {
    return asked_study(w)->zoom[0] != UNSET || asked_study(w)->step != UNSET;
}

static void follow_pointer(session *w, int x, int y) {
    gesture *g = &w->gesture;
    float density = display_density(&w->display);
    const int now[2] = {(int)(density * (float)x), (int)(density * (float)y)};
    if (now[0] != g->pointer[0] || now[1] != g->pointer[1]) g->has_anchor = false;
    memcpy(g->pointer, now, sizeof now);
    g->has_pointer = true;
}

static void press(session *w, const SDL_MouseButtonEvent *button) {
    gesture *g = &w->gesture;
    float reach = GRAB_POINTS * display_density(&w->display);
    int handle = find_handle(handles_of(w), g->pointer, reach);
    g->dragged_points = 0;
    if (button->button != SDL_BUTTON_LEFT) return;
    g->dragging_section = is_on_section_handle(w, g->pointer, reach);
    g->dragging_handle = handle >= 0;
    if (handle >= 0) g->handle = handle;
}

static void inspect_at_pointer(session *w) {
    gesture *g = &w->gesture;
    const study_options *s = asked_study(w);
    surface_hit hit = {.node = ADJ_NONE};
    if (w->picture.exhibit.model) find_hit_in_window(w, g->pointer[0], g->pointer[1], &hit);
    g->click_opened_inspector = s->inspect[0] == UNSET;
    inspect_pixel(w, pixel_at(lens_of(w), 0, g->pointer[0]), pixel_at(lens_of(w), 1, g->pointer[1]),
                  is_shifted(w));
    if (hit.node == ADJ_NONE)
        say(&w->notice, "inspecting %d, %d. ↑ zooms in, Enter steps through, and Esc closes.",
            s->inspect[0], s->inspect[1]);
    else
        say(&w->notice, "part %.80s, at %s; inspecting %d, %d. Ctrl+H hides it, and Esc closes.",
            name_of_part(w->picture.exhibit.facts, hit.node).text,
            describe_point(w, hit.position).text, s->inspect[0], s->inspect[1]);
}

/* The first of the two clicks was not meant for the inspector. */
static void double_click(session *w) {
    double pivot[3];
    if (w->gesture.click_opened_inspector) close_inspection(w);
    if (pivot_on_pointer(w, pivot))
        say(&w->notice, "orbiting about %s", describe_point(w, pivot).text);
    else
        say(&w->notice, "there is nothing there to orbit about");
}

static void release(session *w, const SDL_MouseButtonEvent *button) {
    gesture *g = &w->gesture;
    const study_options *s = asked_study(w);
    bool clicked = button->button == SDL_BUTTON_LEFT && g->dragged_points < CLICK_POINTS &&
                   !g->dragging_handle && !g->dragging_section;
    g->dragging_handle = g->dragging_section = false;
    if (!clicked || s->step != UNSET || s->shown_pass) return;
    if (side_at_pointer(w)) {
        say(&w->notice, "view: %s", side_names[side_at_pointer(w) - ADJ_SIDE_FRONT]);
        look_from_side(w, 1, (int)side_at_pointer(w));
        redraw(w);
    } else if (w->measuring) {
        measure_at_pointer(w);
    } else if (button->clicks == 2 && !is_magnifying(w) && !is_lesson(&w->picture.exhibit)) {
        double_click(w);
    } else {
        inspect_at_pointer(w);
    }
}

static void drag(session *w, const SDL_MouseMotionEvent *motion) {
    gesture *g = &w->gesture;
    float density = display_density(&w->display),
          heights = density / (float)SDL_max(w->display.picture.height, 1);
    float across = (float)motion->xrel * heights, down = (float)motion->yrel * heights;
    g->dragged_points += abs(motion->xrel) + abs(motion->yrel);
    if (g->dragging_handle && handles_of(w).corners) {
        drag_handle(handles_of(w), g->handle, across, down, asked_picture(w)->corners);
        asked_picture(w)->has_corners = true;
        redraw(w);
        return;
    }
    if (g->dragging_section)
        drag_section(w, density * (float)motion->xrel, density * (float)motion->yrel);
    else if (g->dragged_points < CLICK_POINTS)
        return;
    else if (is_magnifying(w))
        pan_zoom(w, density * (float)motion->xrel, density * (float)motion->yrel);
    else if (motion->state & SDL_BUTTON_LMASK)
        orbit_camera(w, across, down);
    else
        pan_camera(w, across, down);
}

static void push_corner(session *w, float notches) {
    float depth =
        push_handle(handles_of(w), w->gesture.handle, 0.3f * notches, asked_picture(w)->corners);
    asked_picture(w)->has_corners = true;
    redraw(w);
    say(&w->notice, "vertex %d: w = %.2f%s", w->gesture.handle, depth,
        depth < 0 ? ", behind the eye" : "");
}

static void turn_wheel(session *w, float notches) {
    if (is_magnifying(w) || is_shifted(w))
        zoom_by_notches(w, notches);
    else if (handles_of(w).corners)
        push_corner(w, notches);
    else
        zoom_to_pointer(w, notches);
}

void handle_mouse(session *w, const SDL_Event *event) {
    if (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_LEAVE)
        w->gesture.has_pointer = w->gesture.has_anchor = false;
    if (event->type == SDL_MOUSEMOTION) follow_pointer(w, event->motion.x, event->motion.y);
    if (event->type == SDL_MOUSEBUTTONDOWN || event->type == SDL_MOUSEBUTTONUP)
        follow_pointer(w, event->button.x, event->button.y);
    if (give_to_panel(w, event) || w->loading.under_way) return;
    if (event->type == SDL_MOUSEBUTTONDOWN) press(w, &event->button);
    if (event->type == SDL_MOUSEBUTTONUP) release(w, &event->button);
    if (event->type == SDL_MOUSEMOTION && event->motion.state) drag(w, &event->motion);
    if (event->type == SDL_MOUSEWHEEL) turn_wheel(w, glm_clamp(event->wheel.preciseY, -5, 5));
}
