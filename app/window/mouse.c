#include "mouse.h"

#include "picking.h"

enum { CLICK_POINTS = 4, GRAB_POINTS = 16 };

#define TURNS_A_HEIGHT 0.5f /* of a drag as long as the window is high */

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
    int handle = find_handle(handles_of(w), g->pointer, GRAB_POINTS * display_density(&w->display));
    g->dragged_points = 0;
    if (handle < 0 || button->button != SDL_BUTTON_LEFT) return;
    g->handle = handle;
    g->dragging_handle = true;
}

static void release(session *w, const SDL_MouseButtonEvent *button) {
    gesture *g = &w->gesture;
    const study_options *s = asked_study(w);
    bool clicked = button->button == SDL_BUTTON_LEFT && g->dragged_points < CLICK_POINTS &&
                   !g->dragging_handle;
    g->dragging_handle = false;
    if (!clicked || s->step != UNSET || s->shown_pass) return;
    inspect_pixel(w, pixel_at(lens_of(w), 0, g->pointer[0]), pixel_at(lens_of(w), 1, g->pointer[1]),
                  is_shifted(w));
    say(&w->notice, "inspecting %d, %d. ↑ zooms in, Enter steps through, and Esc closes.",
        s->inspect[0], s->inspect[1]);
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
    if (g->dragged_points < CLICK_POINTS) return;
    if (is_magnifying(w)) {
        pan_zoom(w, density * (float)motion->xrel, density * (float)motion->yrel);
        return;
    }
    adj_shot *shot = take_camera(w);
    float span = view_height(shot, shot_distance(shot)),
          turns = w->flying ? TURNS_A_HEIGHT / 2 : TURNS_A_HEIGHT;
    if (motion->state & SDL_BUTTON_LMASK)
        swing_shot(shot, w->flying, -across * turns, down * turns);
    else
        slide_shot(shot, (vec3){-across * span, down * span, 0});
    release_camera(w);
}

static void push_corner(session *w, float notches) {
    float depth =
        push_handle(handles_of(w), w->gesture.handle, 0.3f * notches, asked_picture(w)->corners);
    asked_picture(w)->has_corners = true;
    redraw(w);
    say(&w->notice, "vertex %d: w = %.2f%s", w->gesture.handle, depth,
        depth < 0 ? ", behind the eye" : "");
}

static void move_closer(session *w, float notches) {
    const double *low = w->picture.settled.low, *high = w->picture.settled.high;
    adj_shot *shot = take_camera(w);
    double size = shot->half_height > 0 ? shot->half_height : shot_distance(shot);
    double whole = hypot(hypot(high[0] - low[0], high[1] - low[1]), high[2] - low[2]);
    if (notches > 0 ? size > 1e-5 * whole : size < 1e4 * whole)
        zoom_shot(shot, exp2(-0.2 * notches));
    release_camera(w);
}

static void turn_wheel(session *w, float notches) {
    if (is_magnifying(w) || is_shifted(w))
        zoom_by_notches(w, notches);
    else if (handles_of(w).corners)
        push_corner(w, notches);
    else
        move_closer(w, notches);
}

void handle_mouse(session *w, const SDL_Event *event) {
    if (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_LEAVE)
        w->gesture.has_pointer = w->gesture.has_anchor = false;
    if (event->type == SDL_MOUSEMOTION) follow_pointer(w, event->motion.x, event->motion.y);
    if (event->type == SDL_MOUSEBUTTONDOWN || event->type == SDL_MOUSEBUTTONUP)
        follow_pointer(w, event->button.x, event->button.y);
    if (w->loading.under_way) return;
    if (event->type == SDL_MOUSEBUTTONDOWN) press(w, &event->button);
    if (event->type == SDL_MOUSEBUTTONUP) release(w, &event->button);
    if (event->type == SDL_MOUSEMOTION && event->motion.state) drag(w, &event->motion);
    if (event->type == SDL_MOUSEWHEEL) turn_wheel(w, glm_clamp(event->wheel.preciseY, -5, 5));
}
