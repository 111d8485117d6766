#include "input.h"

#include "actions.h"
#include "behaviours.h"
#include "navigation.h"
#include "section_plane.h"
#include "typing.h"
#include "walking.h"

enum { CLICK_POINTS = 4, GRAB_POINTS = 16, MOST_NOTCHES = 5 };

void follow_input(viewer *v, const event *e, pointer_motion *motion) {
    viewport *w = &v->port;
    *motion = (pointer_motion){.notches = glm_clamp(e->notches, -MOST_NOTCHES, MOST_NOTCHES),
                               .button = e->button,
                               .is_shifted = v->input.held[KEY_SHIFT]};
    if (e->kind == EVENT_KEY_DOWN || e->kind == EVENT_KEY_UP)
        v->input.held[e->place] = e->kind == EVENT_KEY_DOWN && !(e->key & WITH_CTRL);
    if (e->kind == EVENT_POINTER_LEAVE) w->has_pointer = w->gesture.has_anchor = false;
    if (e->kind != EVENT_POINTER_MOVE && e->kind != EVENT_BUTTON_DOWN && e->kind != EVENT_BUTTON_UP)
        return;
    motion->across = (float)(e->x - w->pointer[0]);
    motion->down = (float)(e->y - w->pointer[1]);
    if (motion->across != 0 || motion->down != 0) w->gesture.has_anchor = false;
    w->pointer[0] = e->x;
    w->pointer[1] = e->y;
    w->has_pointer = true;
}

/* To the right, up and backwards, and turning to the right. Returns whether any such key is held.
 */
static bool find_way(const viewer *v, vec4 way) {
    const bool *held = v->input.held;
    glm_vec4_zero(way);
    if (top_mode(&v->modes) == MODE_TYPING) return false;
    for (const action *a = v->actions.rows; a->label; a++)
        if (a->does == &move_along && is_open(&v->modes, a->mode))
            way[a->which] =
                glm_clamp(way[a->which] + (float)(held[a->key] - held[a->backwards]), -1, 1);
    return !glm_vec4_eq(way, 0);
}

bool is_travelling(const viewer *v) {
    const walker *person = &v->port.gesture.walker;
    vec4 way;
    return find_way(v, way) || (person->is_standing && person->eye_lag != 0);
}

void travel(viewer *v, double elapsed_s) {
    const float heights_a_second = 1; /* of a drag that would turn as fast: a quarter of a turn */
    viewport *w = &v->port;
    vec4 way;
    bool is_held = find_way(v, way), hurries = v->input.held[KEY_SHIFT];
    if (way[TURNING] != 0)
        orbit_camera(w, true, way[TURNING] * heights_a_second * (float)elapsed_s, 0);
    glm_vec3_normalize(way);
    caption reply = walk(w, way, elapsed_s * (hurries ? 2.5 : 1));
    if (*reply.text) say(&v->notice, "%s", reply.text);
    if (!is_held || !is_open(&v->modes, MODE_FLYING)) return;
    glm_vec3_scale(way, (float)elapsed_s * (hurries ? 2 : 0.5f), way);
    fly_camera(w, way);
}

static void press_key(viewer *v, const event *e) {
    if (top_mode(&v->modes) == MODE_TYPING) {
        type_key(v, e->key);
        return;
    }
    const action *a = action_of_key(v, e->key, e->place);
    if (!a || (e->is_repeat && !a->backwards)) return;
    bool backwards = a->backwards ? e->key == a->backwards : e->is_shifted;
    press_action(v, a, backwards ? -1 : 1);
}

static void make_gesture(viewer *v, key kind, const pointer_motion *m) {
    const action *a = action_of_key(v, kind, KEY_NONE);
    finish_action(v, a, a->does->follow(call_of(v, a), m));
}

static void press_button(viewer *v, button pressed) {
    viewport *w = &v->port;
    float reach = GRAB_POINTS * w->density;
    int handle = find_handle(handles_of(w), w->pointer, reach);
    v->input.dragged_points = 0;
    if (pressed != LEFT_BUTTON) return;
    if (top_mode(&v->modes) == MODE_TYPING) type_key(v, KEY_ESCAPE);
    v->input.dragged = handle >= 0 ? DRAGS_CORNER
                       : !is_measuring(&v->modes) && is_on_section_handle(w, w->pointer, reach)
                           ? DRAGS_SECTION
                           : DRAGS_VIEW;
    if (handle >= 0) w->gesture.handle = handle;
}

static void drag(viewer *v, const pointer_motion *m) {
    viewport *w = &v->port;
    float heights = 1 / (float)w->image.height;
    v->input.dragged_points += (fabsf(m->across) + fabsf(m->down)) / w->density;
    if (v->input.dragged == DRAGS_CORNER && handles_of(w).corners) {
        drag_handle(handles_of(w), w->gesture.handle, m->across * heights, m->down * heights,
                    asked_picture(w)->corners);
        asked_picture(w)->has_corners = true;
        redraw(w);
    } else if (v->input.dragged == DRAGS_SECTION) {
        drag_section(w, m->across, m->down);
    } else if (v->input.dragged_points >= CLICK_POINTS) {
        make_gesture(v, KEY_DRAG, m);
    }
}

bool is_click(const viewer *v, const event *e) {
    return e->kind == EVENT_BUTTON_UP && e->button == LEFT_BUTTON &&
           v->input.dragged == DRAGS_VIEW && v->input.dragged_points < CLICK_POINTS &&
           !v->port.is_loading;
}

void act_on_input(viewer *v, const event *e, const pointer_motion *motion) {
    if (e->kind == EVENT_KEY_DOWN) press_key(v, e);
    if (!has_content(&v->port) || v->port.is_loading) return;
    if (e->kind == EVENT_BUTTON_DOWN) press_button(v, e->button);
    if (is_click(v, e)) make_gesture(v, e->clicks == 2 ? KEY_DOUBLE_CLICK : KEY_CLICK, motion);
    if (e->kind == EVENT_BUTTON_UP) v->input.dragged = DRAGS_VIEW;
    if (e->kind == EVENT_POINTER_MOVE && e->button) drag(v, motion);
    if (e->kind == EVENT_WHEEL) make_gesture(v, KEY_WHEEL, motion);
}
