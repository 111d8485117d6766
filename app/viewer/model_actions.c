/* The actions on a model's time, its variants and its section. */
#include "behaviours.h"

#include "section_plane.h"

#include <stdlib.h>

static const adj_model_facts *facts_of(const viewport *w) { return w->picture.content.facts; }

/* The number that the text is, if that is less than `count`; or else `count`. */
static int number_in(const char *text, uint32_t count) {
    char *end;
    unsigned long number = strtoul(text, &end, 10);
    return (int)(*text && !*end && number < count ? number : count);
}

/* A built-in scene has one. The value after the last is none. */
static int animation_count(const viewport *w) {
    return w->picture.content.builtin ? 1 : (int)facts_of(w)->animation_count;
}

static int current_animation(viewport *w) {
    const adj_view *view = &asked_picture(w)->view;
    int count = animation_count(w);
    if (is_frozen(view)) return count;
    if (!view->animation || w->picture.content.builtin) return 0;
    int index = number_in(view->animation, (uint32_t)count);
    for (int i = 0; index == count && i < count; i++)
        if (!strcmp(facts_of(w)->animations[i].name, view->animation)) index = i;
    return index;
}
static int get_animation(action_call c) { return current_animation(c.port); }
static caption set_animation(action_call c, int index) {
    viewport *w = c.port;
    const char *chosen =
        w->picture.content.builtin ? NULL : keep_text(&w->texts, described("%d", index).text);
    asked_picture(w)->view.animation = index < animation_count(w) ? chosen : "none";
    if (w->picture.content.model) w->view.time_s = 0;
    return NO_CAPTION;
}
static caption name_animation(action_call c, int index) {
    int count = animation_count(c.port);
    if (index > count) return NO_CAPTION;
    if (c.port->picture.content.builtin) return described("%s", index < count ? "on" : "off");
    return index < count ? described("%d %.200s", index, facts_of(c.port)->animations[index].name)
                         : described("none");
}
const behaviour choose_animation = {CONTROL_LIST, get_animation, set_animation,
                                    .name_of = name_animation};

double animation_length_s(viewport *w) {
    int index = current_animation(w);
    return w->picture.content.model && index < animation_count(w)
               ? facts_of(w)->animations[index].duration_s
               : 0;
}

/* It stops just short of the end, where the animation would start again. */
void scrub_animation(viewport *w, double share) {
    double length_s = animation_length_s(w);
    set_paused(w, true);
    w->view.time_s = round_to(fmin(share, 0.999) * length_s, length_s / 1000);
    w->touched_s = clock_s();
}

static int get_pause(action_call c) { return c.port->view.asked.window.paused; }
static caption set_pause(action_call c, int on) {
    set_paused(c.port, on);
    return NO_CAPTION;
}
const behaviour switch_pause = {CONTROL_SWITCH, get_pause, .set = set_pause};

/* A time that is on a frame stays on one, to the microsecond. */
static caption move_frame(action_call c, int step) {
    double fps = c.port->view.asked.common.timeline.fps, *time_s = &c.port->view.time_s;
    set_paused(c.port, true);
    double frames = *time_s * fps + step;
    *time_s = round_to((fabs(frames - round(frames)) < 1e-3 ? round(frames) : frames) / fps, 1e-6);
    return NO_CAPTION;
}
static caption name_time(action_call c, int value) {
    (void)value;
    return described("%.3f s", c.port->view.time_s);
}
const behaviour step_frame = {CONTROL_BUTTON, .set = move_frame, .name_of = name_time};

/* The value after the last variant is none. */
static int get_variant(action_call c) {
    const char *wanted = asked_picture(c.port)->view.variant;
    const adj_model_facts *facts = facts_of(c.port);
    if (!wanted) return (int)facts->variant_count;
    for (uint32_t i = 0; i < facts->variant_count; i++)
        if (!strcmp(facts->variants[i], wanted)) return (int)i;
    return number_in(wanted, facts->variant_count);
}
static caption set_variant(action_call c, int index) {
    const adj_model_facts *facts = facts_of(c.port);
    asked_picture(c.port)->view.variant = index < (int)facts->variant_count
                                              ? keep_text(&c.port->texts, facts->variants[index])
                                              : NULL;
    return NO_CAPTION;
}
static caption name_variant(action_call c, int index) {
    const adj_model_facts *facts = facts_of(c.port);
    if (index >= (int)facts->variant_count)
        return described("%s", index == (int)facts->variant_count ? "none" : "");
    return *facts->variants[index] ? described("%.200s", facts->variants[index])
                                   : described("%d", index);
}
const behaviour choose_variant = {CONTROL_LIST, get_variant, set_variant, .name_of = name_variant};

static const char *const section_names[] = {"off",      "across x", "across y",
                                            "across z", "slanted",  NULL};

static int get_section(action_call c) { return section_axis(c.port) + 1; }
static caption set_section(action_call c, int value) {
    if (!c.port->picture.content.model) return described("only for a model");
    if (!value) {
        asked_picture(c.port)->view.clip_plane_count = 0;
        return NO_CAPTION;
    }
    start_section(c.port, value - 1);
    return described("%s; drag its handle", section_names[value]);
}
static bool is_across_axis(action_call c, int value) {
    (void)c;
    return value <= 3;
}
/* The first faces the eye, and the other two axes follow. */
static int next_section(action_call c, int step) {
    int first = facing_axis(c.port), axis = section_axis(c.port);
    int place = ((axis < 0 || axis == 3 ? 3 : (axis - first + 3) % 3) + step + 4) % 4;
    return place == 3 ? 0 : (first + place) % 3 + 1;
}
const behaviour choose_section = {
    CONTROL_LIST,        get_section, set_section, section_names, .is_offered = is_across_axis,
    .next = next_section};

static caption name_place(action_call c, int value) {
    (void)value;
    return has_section(c.port) ? described("%.10g", section_place(c.port)) : NO_CAPTION;
}
static caption type_place(action_call c, const char *text) {
    char *end;
    double place = strtod(text, &end);
    if (!has_section(c.port)) return described("there is no section");
    if (!*text || *end || !(fabs(place) < HUGE_NUMBER))
        return described("expected a number, not '%.100s'", text);
    set_section_place(c.port, place);
    return NO_CAPTION;
}
const behaviour type_section_place = {CONTROL_TEXT, .name_of = name_place, .type = type_place};

static caption flip(action_call c, int step) {
    (void)step;
    if (has_section(c.port)) flip_section(c.port);
    return NO_CAPTION;
}
const behaviour flip_section_side = {CONTROL_BUTTON, .set = flip};
