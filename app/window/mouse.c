#include "mouse.h"

enum { CLICK_POINTS = 4, GRAB_POINTS = 16 };

#define TURNS_A_HEIGHT 0.5f /* of a drag as long as the window is high */

static void press(session *w, const SDL_MouseButtonEvent *button) {
    float density = display_density(&w->display);
    int handle =
        find_handle(handles_of(w), (vec2){density * (float)button->x, density * (float)button->y},
                    GRAB_POINTS * density);
    w->dragged_points = 0;
    if (handle < 0 || button->button != SDL_BUTTON_LEFT) return;
    w->handle = handle;
    w->dragging_handle = w->stale = true;
}

static void release(session *w, const SDL_MouseButtonEvent *button) {
    study_options *s = &w->picture.options.study;
    if (button->button == SDL_BUTTON_LEFT && w->dragged_points < CLICK_POINTS &&
        !w->dragging_handle && s->step == UNSET) {
        s->inspect[0] = (int)(display_density(&w->display) * (float)SDL_max(button->x, 0));
        s->inspect[1] = (int)(display_density(&w->display) * (float)SDL_max(button->y, 0));
        s->overlays |= 1U << OVERLAY_INSPECTOR;
        say(&w->notice, "inspecting %d, %d. Enter steps through its triangle; Backspace closes.",
            s->inspect[0], s->inspect[1]);
    }
    w->dragging_handle = false;
}

static void drag(session *w, const SDL_MouseMotionEvent *motion) {
    float heights = display_density(&w->display) / (float)SDL_max(w->display.picture.height, 1);
    float across = (float)motion->xrel * heights, down = (float)motion->yrel * heights;
    w->dragged_points += abs(motion->xrel) + abs(motion->yrel);
    if (w->dragging_handle) {
        drag_handle(handles_of(w), w->handle, across, down);
        w->stale = true;
        return;
    }
    if (w->dragged_points < CLICK_POINTS || w->picture.options.study.step != UNSET) return;
    adj_shot *shot = take_camera(w);
    float span = view_height(shot, shot_distance(shot)),
          turns = w->flying ? TURNS_A_HEIGHT / 2 : TURNS_A_HEIGHT;
    if (motion->state & SDL_BUTTON_LMASK)
        swing_shot(shot, w->flying, -across * turns, down * turns);
    else
        slide_shot(shot, (vec3){-across * span, down * span, 0});
    keep_shot_above(shot, w->picture.settled.look.mirror_plane);
}

static void turn_wheel(session *w, float notches) {
    if (handles_of(w).corners) {
        float depth = push_handle(handles_of(w), w->handle, 0.3f * notches);
        say(&w->notice, "vertex %d: w = %.2f%s", w->handle, depth,
            depth < 0 ? ", behind the eye" : "");
        return;
    }
    const double *low = w->picture.settled.low, *high = w->picture.settled.high;
    adj_shot *shot = take_camera(w);
    double size = shot->half_height > 0 ? shot->half_height : shot_distance(shot);
    double whole = hypot(hypot(high[0] - low[0], high[1] - low[1]), high[2] - low[2]);
    if (notches > 0 ? size > 1e-5 * whole : size < 1e4 * whole)
        zoom_shot(shot, exp2(-0.2 * notches));
    keep_shot_above(shot, w->picture.settled.look.mirror_plane);
}

void handle_mouse(session *w, const SDL_Event *event) {
    if (w->dragging_handle || event->type == SDL_MOUSEWHEEL) w->refiner.iterations = 0;
    if (event->type == SDL_MOUSEBUTTONDOWN) press(w, &event->button);
    if (event->type == SDL_MOUSEBUTTONUP) release(w, &event->button);
    if (event->type == SDL_MOUSEMOTION && event->motion.state) drag(w, &event->motion);
    if (event->type == SDL_MOUSEWHEEL && w->picture.options.study.step == UNSET)
        turn_wheel(w, glm_clamp(event->wheel.preciseY, -5, 5));
}
