/* The actions that show the algorithm at work. */
#include "behaviours.h"

#include "options/parse.h"
#include "options/query.h"
#include "overlay/table.h"
#include "picking.h"
#include "tour.h"

static int get_overlay(action_call c) {
    return shows(asked_debug(c.port)->overlays, (overlay_id)c.which);
}
static caption set_overlay(action_call c, int on) {
    debug_options *o = asked_debug(c.port);
    overlay_kind kind = overlays[c.which].kind;
    if (on && kind == SURFACE_OVERLAY) o->overlays &= ~overlays_of(SURFACE_OVERLAY);
    if (kind != TIMING_OVERLAY) o->shown_pass = 0;
    o->overlays = on ? o->overlays | 1U << c.which : o->overlays & ~(1U << c.which);
    return NO_CAPTION;
}
const behaviour switch_overlay = {CONTROL_SWITCH, get_overlay, .set = set_overlay};

/* The value is an adj_channel. Returns OVERLAY_COUNT if no overlay shows that, other than one with
 * a key of its own. */
static overlay_id overlay_of_channel(int channel) {
    overlay_id id = 0;
    while (id < OVERLAY_COUNT &&
           !(channel && (int)overlays[id].channel == channel && !overlays[id].key))
        id++;
    return id;
}
static int get_channel(action_call c) {
    for (overlay_id id = 0; id < OVERLAY_COUNT; id++)
        if (overlays[id].channel && !overlays[id].key && shows(asked_debug(c.port)->overlays, id))
            return (int)overlays[id].channel;
    return ADJ_CHANNEL_NONE;
}
static caption set_channel(action_call c, int channel) {
    c.which = (int)overlay_of_channel(channel ? channel : get_channel(c));
    return c.which < OVERLAY_COUNT ? set_overlay(c, channel) : NO_CAPTION;
}
static caption name_channel(action_call c, int channel) {
    (void)c;
    overlay_id id = overlay_of_channel(channel);
    return described("%s", !channel ? "none" : id < OVERLAY_COUNT ? overlays[id].name : "");
}
const behaviour choose_channel = {CONTROL_LIST, get_channel, set_channel, .name_of = name_channel};

static caption turn_overlays_off(action_call c, int step) {
    (void)step;
    debug_options *o = asked_debug(c.port);
    for (overlay_id id = 0; id < OVERLAY_COUNT; id++)
        if (overlays[id].kind & PIPELINE_OVERLAYS || overlays[id].of_one_triangle)
            o->overlays &= ~(1U << id);
    o->shown_pass = 0;
    return NO_CAPTION;
}
const behaviour clear_overlays = {CONTROL_BUTTON, .set = turn_overlays_off};

static int get_pass(action_call c) { return asked_debug(c.port)->shown_pass; }
static caption set_pass(action_call c, int value) {
    asked_debug(c.port)->shown_pass = value;
    return NO_CAPTION;
}
static caption name_pass(action_call c, int value) {
    (void)c;
    return described("%s", shown_pass_name(value) ? shown_pass_name(value) : "");
}
static bool is_pass_run(action_call c, int value) {
    return !value || find_pass(&c.port->picture.report, value);
}
const behaviour choose_pass = {CONTROL_LIST,
                               get_pass,
                               set_pass,
                               .name_of = name_pass,
                               .is_offered = is_pass_run,
                               .opens = MODE_SHOWN_PASS};

static int get_zoom(action_call c) { return rung_of_zoom(asked_debug(c.port)->zoom[0]); }
static caption set_zoom_rung(action_call c, int rung) {
    set_zoom(c.port, zoom_ladder[rung]);
    return NO_CAPTION;
}
static caption name_zoom(action_call c, int rung) {
    (void)c;
    return rung >= ZOOM_RUNGS ? NO_CAPTION
           : rung             ? described("%d×", zoom_ladder[rung])
                              : described("off");
}
static int double_zoom(action_call c, int step) {
    double zoom = lens_of(c.port).zoom;
    return rung_of_zoom(step > 0 ? fmax(2 * zoom, 4) : zoom > 4 ? zoom / 2 : 1);
}
const behaviour choose_zoom = {CONTROL_LIST,        get_zoom,
                               set_zoom_rung,       .name_of = name_zoom,
                               .next = double_zoom, .opens = MODE_ZOOM};

static int get_dots(action_call c) { return asked_debug(c.port)->dots != ADJ_OFF; }
static caption set_dots(action_call c, int on) {
    asked_debug(c.port)->dots = on ? ADJ_DEFAULT : ADJ_OFF;
    return NO_CAPTION;
}
const behaviour switch_dots = {CONTROL_SWITCH, get_dots, .set = set_dots};

static int get_traversal(action_call c) { return asked_debug(c.port)->traversal; }
static caption set_traversal(action_call c, int value) {
    asked_debug(c.port)->traversal = value;
    c.port->picture.history.count = 0;
    return NO_CAPTION;
}
const behaviour choose_traversal = {CONTROL_LIST, get_traversal, set_traversal,
                                    .names = traversal_names};

static int get_what_if(action_call c) { return asked_debug(c.port)->what_if; }
static caption set_what_if(action_call c, int value) {
    asked_debug(c.port)->what_if = value;
    return NO_CAPTION;
}
/* On a step of the tour that breaks a rule, it goes between that and none. */
static int next_what_if(action_call c, int step) {
    settings of_step = default_settings;
    if (tour_step_of(c.port))
        read_query(tour_steps[tour_step_of(c.port) - 1].query, &of_step, &c.port->texts,
                   &(failure){0});
    int own = of_step.common.picture.debug.what_if, count = 1;
    if (own) return get_what_if(c) ? ADJ_WHAT_IF_NOTHING : own;
    while (what_if_names[count]) count++;
    return (get_what_if(c) + step + count) % count;
}
const behaviour choose_what_if = {CONTROL_LIST, get_what_if, set_what_if, what_if_names,
                                  .next = next_what_if};

/* The value is 0 for off, and otherwise an adj_level plus one. */
static int get_step(action_call c) { return asked_debug(c.port)->step + 1; }
static caption set_step(action_call c, int value) {
    viewport *w = c.port;
    debug_options *o = asked_debug(w);
    bool starts = value && o->step == UNSET;
    if (starts && (o->inspect[0] == UNSET || !has_triangle(&w->picture.report)))
        return described("click a triangle first");
    o->step = value - 1;
    if (!starts) return NO_CAPTION;
    copy_options(&w->view.asked, &default_settings, "zoom show-pass");
    set_paused(w, true);
    return described("on; the arrow keys step, and Enter leaves");
}
static caption name_step(action_call c, int value) {
    (void)c;
    return described("%s", !value ? "off" : step_names[value - 1] ? step_names[value - 1] : "");
}
static int enter_or_leave(action_call c, int step) {
    (void)step;
    return !get_step(c);
}
const behaviour step_through = {CONTROL_LIST,
                                get_step,
                                set_step,
                                .name_of = name_step,
                                .next = enter_or_leave,
                                .opens = MODE_STEP_THROUGH};

static caption step_level(action_call c, int step) {
    if (!get_step(c)) return described("press Enter first");
    return set_step(c, clamp_int(get_step(c) + step, ADJ_LEVEL_BOX + 1, ADJ_LEVEL_PIXELS + 1));
}
static caption name_level(action_call c, int value) {
    (void)value;
    return get_step(c) ? name_step(c, get_step(c)) : NO_CAPTION;
}
const behaviour move_step = {NO_CONTROL, .set = step_level, .name_of = name_level};

static caption stop_inspecting(action_call c, int step) {
    (void)step;
    close_inspection(c.port);
    return NO_CAPTION;
}
const behaviour close_inspector = {CONTROL_BUTTON, .set = stop_inspecting};

static caption name_pixel(action_call c, int value) {
    (void)value;
    viewport *w = c.port;
    debug_options o =
        debug_options_at_size(*asked_debug(w), (int)w->image.width, (int)w->image.height);
    return o.inspect[0] == UNSET ? NO_CAPTION : described("%d,%d", o.inspect[0], o.inspect[1]);
}
static caption type_pixel(action_call c, const char *text) {
    settings typed = default_settings;
    failure f;
    if (!*text) return stop_inspecting(c, 1);
    if (!set_named_option(&typed, "inspect", text, &c.port->texts, &f))
        return described("expected a pixel as X,Y, not '%.100s'", text);
    inspect_pixel(c.port, typed.common.picture.debug.inspect[0],
                  typed.common.picture.debug.inspect[1], false);
    return NO_CAPTION;
}
const behaviour inspect_typed_pixel = {CONTROL_TEXT, .name_of = name_pixel, .type = type_pixel,
                                       .opens = MODE_INSPECTOR};

static bool chooses_machine(const host *h) { return !h->is_embedded; }

const behaviour switch_differences = {CONTROL_SWITCH, get_overlay, set_overlay,
                                      .is_available = chooses_machine};

static caption restart(viewport *w, adj_renderer_desc machine) {
    adj_renderer_desc before = w->picture.options.machine;
    failure f;
    w->picture.options.machine = machine;
    w->picture.history.count = 0;
    if (restart_composer(&w->picture, &f)) return NO_CAPTION;
    w->picture.options.machine = before;
    return described("%.200s", f.error.text);
}

/* 1, 2, 4 and so on up to the cores available, and at least to 2. After that it is 0. */
static uint32_t threads_of_choice(int value) {
    int most = max_int((int)adj_available_cores(), 2);
    return value && 1 << (value - 1) >= most ? 0 : (uint32_t)min_int(1 << value, most);
}
static int get_threads(action_call c) {
    int value = 0;
    while (threads_of_choice(value + 1) &&
           threads_of_choice(value) < c.port->picture.options.machine.threads)
        value++;
    return value;
}
static caption set_threads(action_call c, int value) {
    return restart(c.port, (adj_renderer_desc){threads_of_choice(value),
                                               .isa = c.port->picture.options.machine.isa});
}
static caption name_threads(action_call c, int value) {
    uint32_t threads = value == get_threads(c) ? c.port->picture.options.machine.threads
                                               : threads_of_choice(value);
    return threads ? described("%u", threads) : NO_CAPTION;
}
const behaviour choose_threads = {CONTROL_LIST, get_threads, set_threads, .name_of = name_threads,
                                  .is_available = chooses_machine};

static int get_isa(action_call c) {
    const picture *p = &c.port->picture;
    return (int)(p->options.machine.isa ? p->options.machine.isa : p->report.stats.isa);
}
static caption set_isa(action_call c, int isa) {
    if (isa == get_isa(c))
        return described("%s, the only one that this build has for this CPU", isa_names[isa]);
    return restart(
        c.port, (adj_renderer_desc){c.port->picture.options.machine.threads, .isa = (adj_isa)isa});
}
static bool is_isa_offered(action_call c, int isa) {
    (void)c;
    return isa != ADJ_ISA_AUTO && adj_isa_supported((adj_isa)isa);
}
const behaviour choose_isa = {CONTROL_LIST,
                              get_isa,
                              set_isa,
                              isa_names,
                              .is_offered = is_isa_offered,
                              .is_available = chooses_machine};
