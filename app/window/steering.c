/* The mouse and the fly keys: they move the camera and pick pixels. */
#include "model/base/system.h"
#include "window.h"

enum { CLICK_POINTS = 4 };

#define TURNS_A_HEIGHT 0.5 /* of a drag as long as the window is high */

static camera *take_camera(window *w) {
    if (!w->steered) {
        w->camera = w->picture.viewer.camera;
        w->orbit_deg = 0;
    }
    w->steered = w->stale = true;
    w->touched_s = clock_s();
    return &w->camera;
}

static float distance_of(camera *c) { return glm_vec3_distance(c->eye, c->target); }

static void release(window *w, const SDL_MouseButtonEvent *button) {
    settings *s = w->settings;
    if (button->button == SDL_BUTTON_LEFT && w->dragged_points < CLICK_POINTS &&
        !w->dragging_handle && s->step == UNSET) {
        s->inspect[0] = (int)(display_density(&w->display) * (float)SDL_max(button->x, 0));
        s->inspect[1] = (int)(display_density(&w->display) * (float)SDL_max(button->y, 0));
        s->overlays |= 1U << OVERLAY_INSPECTOR;
        say(w, "inspecting %d, %d. Enter steps through its triangle; Backspace closes.",
            s->inspect[0], s->inspect[1]);
    }
    w->dragging_handle = false;
}

static void drag(window *w, const SDL_MouseMotionEvent *motion) {
    float heights = display_density(&w->display) / (float)SDL_max(w->display.height, 1);
    float across = (float)motion->xrel * heights, down = (float)motion->yrel * heights;
    w->dragged_points += abs(motion->xrel) + abs(motion->yrel);
    if (w->dragging_handle) {
        drag_handle(w, across, down);
        return;
    }
    if (w->dragged_points < CLICK_POINTS || w->settings->step != UNSET) return;
    camera *c = take_camera(w);
    float span = 2 * view_half_height(c->lens, distance_of(c));
    if (!(motion->state & SDL_BUTTON_LMASK))
        camera_slide(c, (vec3){-across * span, down * span, 0});
    else if (w->flying)
        swing_about(c->target, c->eye, c->up, -across * TURNS_A_HEIGHT / 2,
                    -down * TURNS_A_HEIGHT / 2);
    else
        swing_about(c->eye, c->target, c->up, -across * TURNS_A_HEIGHT, down * TURNS_A_HEIGHT);
}

static void zoom(window *w, float notches) {
    vec3 low, high;
    stage_bounds(&w->picture.viewer, low, high);
    camera *c = take_camera(w);
    float size = c->lens.half_height > 0 ? c->lens.half_height : distance_of(c);
    float whole = glm_vec3_distance(low, high);
    if (notches > 0 ? size > 1e-5f * whole : size < 1e4f * whole)
        camera_zoom(c, (float)power_of_two(-0.2 * notches));
}

void handle_mouse(window *w, const SDL_Event *event) {
    if (event->type == SDL_MOUSEBUTTONDOWN) {
        w->dragged_points = 0;
        grab_handle(w, &event->button);
    }
    if (event->type == SDL_MOUSEBUTTONUP) release(w, &event->button);
    if (event->type == SDL_MOUSEMOTION && event->motion.state) drag(w, &event->motion);
    if (event->type != SDL_MOUSEWHEEL || w->settings->step != UNSET) return;
    float notches = glm_clamp(event->wheel.preciseY, -5, 5);
    if (w->picture.viewer.scene->handles)
        push_handle(w, notches);
    else
        zoom(w, notches);
}

bool fly(window *w, double elapsed_s) {
    const uint8_t *held = SDL_GetKeyboardState(NULL);
    vec3 way = {(float)(held[SDL_SCANCODE_D] - held[SDL_SCANCODE_A]),
                (float)(held[SDL_SCANCODE_PAGEUP] - held[SDL_SCANCODE_PAGEDOWN]),
                (float)(held[SDL_SCANCODE_S] - held[SDL_SCANCODE_W])};
    if (!w->flying || glm_vec3_norm2(way) == 0) return false;
    camera *c = take_camera(w);
    glm_vec3_scale(way, distance_of(c) * (float)elapsed_s * (held[SDL_SCANCODE_LSHIFT] ? 2 : 0.5f),
                   way);
    camera_slide(c, way);
    return true;
}
