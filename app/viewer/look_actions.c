/* The actions on the look. */
#include "behaviours.h"

#include "base/system.h"

/* As last drawn, with its defaults decided. */
static const adj_look *settled_look(action_call c) { return &c.port->picture.settled.look; }

static adj_switch *switch_in(const adj_look *look, int offset) {
    return (adj_switch *)(void *)((char *)look + offset);
}

static int get_switch(action_call c) {
    return is_on(*switch_in(asked_look(c.port), c.which),
                 *switch_in(settled_look(c), c.which) == ADJ_ON);
}
static caption set_switch(action_call c, int on) {
    *switch_in(asked_look(c.port), c.which) = on ? ADJ_ON : ADJ_OFF;
    return NO_CAPTION;
}
const behaviour switch_look = {CONTROL_SWITCH, get_switch, .set = set_switch};

static int get_shading(action_call c) { return (int)asked_look(c.port)->shading; }
static caption set_shading(action_call c, int value) {
    asked_look(c.port)->shading = (adj_look_shading)value;
    return NO_CAPTION;
}
const behaviour choose_shading = {CONTROL_LIST, get_shading, set_shading, .names = shading_names};

static int get_msaa(action_call c) {
    uint32_t asked = asked_look(c.port)->samples;
    return (asked ? asked : settled_look(c)->samples) > 1;
}
static caption set_msaa(action_call c, int on) {
    asked_look(c.port)->samples = on ? 4 : 1;
    return NO_CAPTION;
}
const behaviour switch_msaa = {CONTROL_SWITCH, get_msaa, set_msaa,
                               .names = (const char *const[]){"1×", "4×", NULL}};

/* The value is the taps' power of two, rounded up. */
static int get_anisotropy(action_call c) {
    uint32_t asked = asked_look(c.port)->anisotropy,
             taps = asked ? asked : settled_look(c)->anisotropy;
    int power = 0;
    while (1U << power < taps) power++;
    return power;
}
static caption set_anisotropy(action_call c, int power) {
    asked_look(c.port)->anisotropy = 1U << power;
    return NO_CAPTION;
}
const behaviour choose_anisotropy = {
    CONTROL_LIST, get_anisotropy, set_anisotropy,
    .names = (const char *const[]){"1×", "2×", "4×", "8×", "16×", NULL}};

static int get_texture_filter(action_call c) { return (int)asked_look(c.port)->texture_filter; }
static caption set_texture_filter(action_call c, int value) {
    asked_look(c.port)->texture_filter = (adj_texture_filter)value;
    return NO_CAPTION;
}
const behaviour choose_texture_filter = {CONTROL_LIST, get_texture_filter, set_texture_filter,
                                         .names = texture_filter_names};

enum { TONE_MAP_OFF = ADJ_TONE_AGX + 1 };

static int get_tone_map(action_call c) {
    const adj_look *look = asked_look(c.port)->tone_map ? asked_look(c.port) : settled_look(c);
    return look->tone_map == ADJ_ON ? (int)look->tone_curve : TONE_MAP_OFF;
}
static caption set_tone_map(action_call c, int value) {
    asked_look(c.port)->tone_map = value == TONE_MAP_OFF ? ADJ_OFF : ADJ_ON;
    asked_look(c.port)->tone_curve = (adj_tone_curve)(value % TONE_MAP_OFF);
    return NO_CAPTION;
}
static bool is_tone_map(action_call c, int value) {
    (void)c;
    return value <= TONE_MAP_OFF;
}
const behaviour choose_tone_map = {CONTROL_LIST, get_tone_map, set_tone_map, tone_names,
                                   .is_offered = is_tone_map};

static int get_environment(action_call c) {
    const char *name = asked_picture(c.port)->environment;
    return name ? surroundings_named(name) : (int)settled_look(c)->surroundings;
}
static caption set_environment(action_call c, int kind) {
    viewport *w = c.port;
    asked_picture(w)->environment = kind == SURROUNDINGS_FROM_FILE
                                        ? keep_text(&w->texts, w->picture.file_path)
                                        : surroundings_names[kind];
    return NO_CAPTION;
}
static caption name_environment(action_call c, int kind) {
    if (kind < SURROUNDINGS_FROM_FILE) return described("%s", surroundings_names[kind]);
    return described("%.20s",
                     kind == SURROUNDINGS_FROM_FILE ? base_name(c.port->picture.file_path) : "");
}
const behaviour choose_environment = {CONTROL_LIST, get_environment, set_environment,
                                      .name_of = name_environment};

static bool has_sky_by_default(action_call c) {
    const builtin *b = c.port->picture.content.builtin;
    return b && b->surroundings == ADJ_SURROUNDINGS_SKY;
}
static int get_backdrop(action_call c) {
    adj_background asked = asked_look(c.port)->background;
    return (asked || !has_sky_by_default(c) ? asked : settled_look(c)->background) ==
           ADJ_BACKGROUND_ENVIRONMENT;
}
static caption set_backdrop(action_call c, int on) {
    adj_background otherwise =
        has_sky_by_default(c) ? ADJ_BACKGROUND_COLOUR : ADJ_BACKGROUND_DEFAULT;
    asked_look(c.port)->background = on ? ADJ_BACKGROUND_ENVIRONMENT : otherwise;
    asked_look(c.port)->background_rgb = 0;
    return NO_CAPTION;
}
const behaviour switch_backdrop = {CONTROL_SWITCH, get_backdrop, .set = set_backdrop};

double present_exposure(viewport *w) {
    const picture *p = &w->picture;
    const adj_look *look = asked_look(w);
    if (p->adapted.has_exposure && !look->has_exposure) return round(2 * p->adapted.stops) / 2;
    bool are_dimmed = !look->has_exposure && p->content.facts && p->settled.look.tone_map == ADJ_ON;
    return are_dimmed ? p->content.facts->light_stops : look->exposure_stops;
}
static caption step_exposure(action_call c, int step) {
    adj_look *look = asked_look(c.port);
    const adj_model_facts *facts = c.port->picture.content.facts;
    look->exposure_stops = fmin(fmax(present_exposure(c.port) + 0.5 * step, -30), 30);
    look->has_exposure = look->auto_exposure || look->exposure_stops != 0 ||
                         c.port->picture.adapted.has_exposure || (facts && facts->light_stops != 0);
    return NO_CAPTION;
}
static caption name_exposure(action_call c, int value) {
    (void)value;
    return described("%+.1f", present_exposure(c.port));
}
const behaviour change_exposure = {CONTROL_BUTTON, .set = step_exposure, .name_of = name_exposure};

static int get_auto_scale(action_call c) { return scales_automatically(c.port); }
static caption set_auto_scale(action_call c, int on) {
    c.port->view.asked.window.auto_scale = on ? ADJ_ON : ADJ_OFF;
    return NO_CAPTION;
}
const behaviour switch_auto_scale = {CONTROL_SWITCH, get_auto_scale, .set = set_auto_scale};

/* Any other scale that was asked for is shown as the next smaller of these. */
static const double scales[] = {0, 1, 0.75, 0.5, 0.25};

static int get_scale(action_call c) {
    int value = asked_look(c.port)->scale > 0;
    while (value && scales[value] > asked_look(c.port)->scale) value++;
    return value;
}
static caption set_scale(action_call c, int value) {
    asked_look(c.port)->scale = scales[value];
    return NO_CAPTION;
}
const behaviour choose_scale = {
    CONTROL_LIST, get_scale, set_scale,
    .names = (const char *const[]){"automatic", "100%", "75%", "50%", "25%", NULL}};

/* Any other error that was asked for is shown as the next larger of these. */
static const double lod_errors[] = {0, 0.5, 1, 2, 4, 16, -1};
enum { LOD_OFF = COUNT_OF(lod_errors) - 1 };

static int get_lod(action_call c) {
    double pixels = asked_look(c.port)->lod_pixels;
    int value = pixels < 0 ? LOD_OFF : 0;
    while (value < LOD_OFF - 1 && lod_errors[value] < pixels) value++;
    return value;
}
static caption set_lod(action_call c, int value) {
    asked_look(c.port)->lod_pixels = lod_errors[value];
    return NO_CAPTION;
}
const behaviour choose_lod = {CONTROL_LIST, get_lod, set_lod,
                              .names = (const char *const[]){"automatic", "0.5 pixels", "1 pixel",
                                                             "2 pixels", "4 pixels", "16 pixels",
                                                             "off", NULL}};
