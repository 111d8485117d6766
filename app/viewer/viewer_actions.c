/* The actions that need more than the view: modes, the tour, files, time and the host. */
#include "behaviours.h"

#include "address.h"
#include "options/parse.h"
#include "options/query.h"
#include "overlay/table.h"
#include "picking.h"
#include "viewer.h"
#include "walking.h"

/* For the modes that are no part of the view. */
static int get_mode(action_call c) { return is_open(&c.viewer->modes, (mode)c.which); }
static caption set_mode(action_call c, int on) {
    (on ? raise_mode : remove_mode)(&c.viewer->modes, (mode)c.which);
    if (on && c.which == MODE_FLYING) c.port->view.asked.window.walks = false;
    bool of_holes = c.which == MODE_MEASURING_HOLES;
    if (c.which != MODE_MEASURING && !of_holes) return NO_CAPTION;
    c.port->gesture.has_first_end &= of_holes;
    redraw(c.port);
    if (!on) forget_option(&c.port->view.asked, of_holes ? "diameter" : "measure");
    if (!on) return NO_CAPTION;
    close_inspection(c.port);
    return described("%s", of_holes ? "on; click in a round hole, or on its rim"
                                    : "on; click two points, or near two corners");
}
const behaviour switch_mode = {CONTROL_SWITCH, get_mode, set_mode, .keeps_picture = true};

const behaviour move_along = {.is_quiet = true};

static int get_walking(action_call c) { return c.port->view.asked.window.walks; }
static caption set_walking(action_call c, int on) {
    c.port->view.asked.window.walks = false;
    if (!on) return NO_CAPTION;
    remove_mode(&c.viewer->modes, MODE_FLYING);
    return start_walking(c.port);
}
const behaviour switch_walking = {CONTROL_SWITCH, get_walking, set_walking, .opens = MODE_WALKING};

/* `which` says whether it is a diameter. */
static caption take_back(action_call c, int step) {
    (void)step;
    pair_list *list = c.which ? &asked_debug(c.port)->diameters : &asked_debug(c.port)->distances;
    if (list->count) list->count--;
    c.port->gesture.has_first_end &= c.which;
    return NO_CAPTION;
}
const behaviour undo_measurement = {NO_CONTROL, .set = take_back, .is_quiet = true};

static bool can_quit(const host *h) { return !h->is_embedded; }
static caption leave(action_call c, int step) {
    (void)step;
    c.viewer->wants_to_quit = can_quit(&c.viewer->host);
    return NO_CAPTION;
}
const behaviour quit = {NO_CONTROL, .set = leave, .is_available = can_quit, .keeps_picture = true,
                        .is_quiet = true};

static caption close_mode(action_call c, int step) {
    mode top = top_mode(&c.viewer->modes);
    switch (top) {
    case NO_MODE:
    case MODE_COUNT: return leave(c, step);
    case MODE_HELP:
    case MODE_FLYING:
    case MODE_TYPING:
    case MODE_MEASURING_HOLES:
    case MODE_MEASURING: return set_mode((action_call){c.port, c.viewer, (int)top}, false);
    case MODE_WAITING: give_up_chores(&c.viewer->contents.chores, c.port); return NO_CAPTION;
    case MODE_WALKING: forget_option(&c.port->view.asked, "walk"); break;
    case MODE_SELECTION: forget_option(&c.port->view.asked, "select"); break;
    case MODE_TOUR: go_to_tour_step(&c.viewer->contents, 0); break;
    case MODE_INSPECTOR: close_inspection(c.port); break;
    case MODE_STEP_THROUGH: forget_option(&c.port->view.asked, "step"); break;
    case MODE_ZOOM: forget_option(&c.port->view.asked, "zoom"); break;
    case MODE_SHOWN_PASS: forget_option(&c.port->view.asked, "show-pass"); break;
    }
    redraw(c.port);
    return NO_CAPTION;
}
static caption name_top_mode(action_call c, int value) {
    static const char *const names[MODE_COUNT] = {[MODE_TOUR] = "the tour",
                                                  [MODE_INSPECTOR] = "the inspector",
                                                  [MODE_STEP_THROUGH] = "the step-through",
                                                  [MODE_ZOOM] = "fat pixels",
                                                  [MODE_SHOWN_PASS] = "the pass",
                                                  [MODE_MEASURING] = "measuring",
                                                  [MODE_MEASURING_HOLES] = "measuring",
                                                  [MODE_SELECTION] = "the selection",
                                                  [MODE_FLYING] = "flying",
                                                  [MODE_WALKING] = "walking",
                                                  [MODE_TYPING] = "typing",
                                                  [MODE_HELP] = "this help",
                                                  [MODE_WAITING] = "the wait"};
    (void)value;
    mode top = top_mode(&c.viewer->modes);
    return described("%s", top ? names[top] : can_quit(&c.viewer->host) ? "the program" : "");
}
const behaviour close_top_mode = {NO_CONTROL, .set = close_mode, .name_of = name_top_mode,
                                  .keeps_picture = true, .is_quiet = true};

static int get_tour_step(action_call c) { return tour_step_of(c.port); }
static caption set_tour_step(action_call c, int step) {
    go_to_tour_step(&c.viewer->contents, step);
    remove_mode(&c.viewer->modes, MODE_FLYING);
    return NO_CAPTION;
}
static caption name_tour_step(action_call c, int step) {
    (void)c;
    return step > TOUR_STEPS ? NO_CAPTION
           : step            ? described("%d of %d", step, TOUR_STEPS)
                             : described("off");
}
const behaviour choose_tour_step = {CONTROL_LIST,       get_tour_step,
                                    set_tour_step,      .name_of = name_tour_step,
                                    .opens = MODE_TOUR, .is_quiet = true};

/* The value is a place in `builtins`, and the one after the last is the user's model. */
static int place_of_model(void) {
    int count = 0;
    while (builtins[count]) count++;
    return count;
}
static int get_scene(action_call c) {
    const view_state *v = &c.port->view;
    if (v->model) return place_of_model();
    for (int i = 0; builtins[i]; i++)
        if (v->asked.common.load.scene && !strcmp(builtins[i]->name, v->asked.common.load.scene))
            return i;
    return 0;
}
static caption set_scene(action_call c, int place) {
    open_scene(&c.viewer->contents, builtins[place] ? builtins[place]->name : NULL);
    return NO_CAPTION;
}
static caption name_scene(action_call c, int place) {
    const char *model = own_model_name(&c.viewer->contents);
    if (place < place_of_model()) return described("%s", builtins[place]->name);
    return described("%.20s", place == place_of_model() && model ? model : "");
}
/* Through the lessons, the showcase and the user's model. The benchmarks are slow to build. */
static int next_scene(action_call c, int step) {
    int cycle[32], count = 0, now = get_scene(c);
    for (int i = 0; builtins[i]; i++)
        if (builtins[i]->kind == LESSON) cycle[count++] = i;
    int place = count;
    cycle[count++] = 0;
    if (own_model_name(&c.viewer->contents)) cycle[count++] = place_of_model();
    for (int i = 0; i < count; i++)
        if (cycle[i] == now) place = i;
    return cycle[(place + step + count) % count];
}
const behaviour choose_scene = {CONTROL_LIST, get_scene, set_scene, .name_of = name_scene,
                                .next = next_scene};

static int get_file(action_call c) { return c.viewer->contents.files.current; }
static caption set_file(action_call c, int place) {
    file_list *list = &c.viewer->contents.files;
    if (list->count < 2) return described("there is no other");
    open_model(&c.viewer->contents, list->paths[list->current = place]);
    return NO_CAPTION;
}
static caption name_file(action_call c, int place) {
    const file_list *list = &c.viewer->contents.files;
    caption name = described("%.250s", place < list->count ? base_name(list->paths[place]) : "");
    adj_make_printable(name.text);
    return name;
}
/* With one file, it goes through the others in its folder. */
static int next_file(action_call c, int step) {
    file_list *list = &c.viewer->contents.files;
    list_neighbours(list, &c.port->texts);
    return list->count ? (list->current + step + list->count) % list->count : 0;
}
const behaviour choose_file = {CONTROL_LIST, get_file, set_file, .name_of = name_file,
                               .next = next_file};

static caption step_speed(action_call c, int step) {
    double *speed = &c.viewer->pacing.speed;
    *speed = fmin(fmax(ldexp(*speed, step), 1.0 / 16), 16);
    return NO_CAPTION;
}
static caption name_speed(action_call c, int value) {
    (void)value;
    return described("%g×", c.viewer->pacing.speed);
}
const behaviour change_speed = {CONTROL_BUTTON, .set = step_speed, .name_of = name_speed};

static int get_refining(action_call c) { return asked_look(c.port)->refine > 0; }
static caption set_refining(action_call c, int on) {
    uint32_t *passes = &asked_look(c.port)->refine, *before = &c.viewer->pacing.refine_passes;
    if (*passes) *before = *passes;
    *passes = !on ? 0 : *before ? *before : WINDOW_PASSES;
    if (!on || !needs_plain_frame(asked_debug(c.port))) return NO_CAPTION;
    return described("on, once the overlays, the inspector and the what-if are off");
}
const behaviour switch_refining = {CONTROL_SWITCH, get_refining, .set = set_refining};

static int get_fullscreen(action_call c) {
    return c.viewer->host.is_fullscreen(c.viewer->host.user);
}
static caption set_fullscreen(action_call c, int on) {
    c.viewer->host.set_fullscreen(c.viewer->host.user, on);
    return described("%s", switch_names[on]); /* the host may take a while to follow */
}
static bool has_fullscreen(const host *h) { return h->set_fullscreen; }
const behaviour switch_fullscreen = {CONTROL_SWITCH, get_fullscreen, set_fullscreen,
                                     .is_available = has_fullscreen};

/* A panel that is folded up counts as off, so that the key opens it first. */
static int get_panel(action_call c) {
    return c.port->view.asked.window.panel != ADJ_OFF && is_panel_unfolded(c.viewer);
}
static caption set_panel(action_call c, int on) {
    c.port->view.asked.window.panel = on ? ADJ_ON : ADJ_OFF;
    c.viewer->panel_unfolded = ADJ_ON;
    return NO_CAPTION;
}
static bool has_panel(const host *h) { return !h->has_own_controls; }
const behaviour switch_panel = {CONTROL_SWITCH, get_panel, set_panel, .is_available = has_panel,
                                .keeps_picture = true};

static caption ask_for_screenshot(action_call c, int step) {
    (void)step;
    c.viewer->wants_screenshot = true;
    return NO_CAPTION;
}
static bool can_save(const host *h) { return h->save_picture; }
const behaviour take_screenshot = {CONTROL_BUTTON, .set = ask_for_screenshot,
                                   .is_available = can_save, .keeps_picture = true};

static caption copy_view(action_call c, int step) {
    (void)step;
    const host *h = &c.viewer->host;
    char command[QUERY_SIZE];
    write_command(c.port, h->is_embedded, command);
    if (h->copy_text && h->copy_text(h->user, command)) return described("copied");
    tell("%s", command);
    return described("there is no clipboard, so it is on the terminal");
}
const behaviour copy_command = {CONTROL_BUTTON, .set = copy_view, .keeps_picture = true};
