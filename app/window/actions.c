#include "actions.h"
#include "showing.h"

/* Most actions have no use for `which`. */
#define ACTION(name) state name(session *w, int step, __attribute__((unused)) int which)

PRINTF_LIKE(1) static state described(const char *format, ...) {
    state s;
    PRINT_ARGUMENTS(s.text, format);
    return s;
}

static state on_or_off(bool on) { return described("%s", on ? "on" : "off"); }
static int wrapped(int value, int count) { return (value + count) % count; }

static adj_look *asked_look(session *w) { return &w->picture.options.view.look; }

/* As last drawn, with its defaults decided. A key changes it at once, for the next key to see. */
static adj_look *shown_look(session *w) { return &w->picture.settled.look; }

static state cycle(int *choice, int step, const char *const *names) {
    int count = 1;
    while (names[count]) count++;
    *choice = wrapped(*choice + step, count);
    return described("%s", names[*choice]);
}

static state toggle(bool *flag, int step) {
    if (step) *flag = !*flag;
    return on_or_off(*flag);
}

ACTION(toggle_overlay) {
    uint32_t *bits = &w->picture.options.study.overlays, bit = 1U << which;
    if (step && bit & SURFACE_OVERLAYS) *bits &= bit | ~(uint32_t)SURFACE_OVERLAYS;
    if (step) *bits ^= bit;
    return on_or_off(*bits & bit);
}

ACTION(clear_overlays) {
    if (step) w->picture.options.study.overlays &= ~(uint32_t)PIPELINE_OVERLAYS;
    return (state){""};
}

ACTION(cycle_traversal) {
    if (step) w->picture.history.count = 0;
    return cycle(&w->picture.options.study.traversal, step, traversal_names);
}

/* On the tour it goes between the step's own and none. */
ACTION(cycle_what_if) {
    int *now = &w->picture.options.study.what_if;
    int own = w->tour ? w->queries[w->query_shown].settings.common.picture.study.what_if : 0;
    return cycle(now, !own || !step ? step : *now ? -*now : own, what_if_names);
}
ACTION(cycle_shading) { return cycle((int *)&asked_look(w)->shading, step, shading_names); }
ACTION(toggle_pause) { return toggle(&w->paused, step); }
ACTION(toggle_flying) { return toggle(&w->flying, step); }
ACTION(toggle_help) { return toggle(&w->help, step); }

/* Through the showcase and the lessons. */
ACTION(cycle_scene) {
    const char *now = w->loading.under_way ? w->loading.name : w->picture.exhibit.facts->name;
    int count = 1, index = step < 0 ? 1 : 0;
    while (builtins[count]->kind == LESSON) count++;
    for (int i = 0; i < count; i++)
        if (!strcmp(builtins[i]->name, now)) index = i;
    if (!step) return described("%.20s", now);
    open_in_session(w, NULL, builtins[wrapped(index + step, count)]->name);
    return described("%.20s", w->loading.name);
}

ACTION(step_through) {
    study_options *s = &w->picture.options.study;
    if (step && s->step == UNSET &&
        (s->inspect[0] == UNSET || w->picture.study.inspection.id.draw == ADJ_NONE))
        return described("click a triangle first");
    if (step) s->step = s->step == UNSET ? ADJ_LEVEL_BOX : UNSET;
    if (step && s->step != UNSET) w->paused = true;
    if (step && s->step != UNSET) return described("on; the arrow keys step, Enter leaves");
    return on_or_off(s->step != UNSET);
}

ACTION(move_step) {
    int *level = &w->picture.options.study.step;
    if (*level == UNSET) return described("%s", step ? "press Enter first" : "");
    *level = SDL_clamp(*level + step, ADJ_LEVEL_BOX, ADJ_LEVEL_PIXELS);
    return described("%s", step_names[*level]);
}

ACTION(close_inspector) {
    if (step) w->picture.options.study.inspect[0] = w->picture.options.study.step = UNSET;
    return (state){""};
}

ACTION(step_frame) {
    if (step) w->paused = true;
    w->time_s += step / w->timeline.fps;
    return described("%.3f s", w->time_s);
}

ACTION(change_speed) {
    w->speed = fmin(fmax(ldexp(w->speed, step), 1.0 / 16), 16);
    return described("%g×", w->speed);
}

/* The one that is playing, or their number if none is. */
static int animation_index(const char *wanted, const adj_model_facts *facts) {
    if (!wanted) return 0;
    char *end;
    unsigned long index = strtoul(wanted, &end, 10);
    if (!*end && index < facts->animation_count) return (int)index;
    for (uint32_t i = 0; i < facts->animation_count && strcmp(wanted, "none") != 0; i++)
        if (!strcmp(facts->animations[i].name, wanted)) return (int)i;
    return (int)facts->animation_count;
}

/* Through the model's animations, and then none. */
ACTION(cycle_animation) {
    adj_view *view = &w->picture.options.view;
    const adj_model_facts *facts = w->picture.exhibit.facts;
    if (w->picture.exhibit.builtin) {
        if (step) view->animation = is_frozen(view) ? NULL : "none";
        return on_or_off(!is_frozen(view));
    }
    int count = (int)facts->animation_count,
        index = wrapped(animation_index(view->animation, facts) + step, count + 1);
    snprintf(w->animation, sizeof w->animation, "%d", index);
    view->animation = index < count ? w->animation : "none";
    if (step) w->time_s = 0;
    return index < count ? described("%d %.20s", index, facts->animations[index].name)
                         : described("none");
}

ACTION(reframe) {
    if (step) w->steered = w->flying = false;
    if (step) w->orbit_deg = 0;
    return (state){""};
}

ACTION(cycle_camera) {
    uint32_t *number = &w->picture.options.view.shot.camera;
    *number =
        (uint32_t)wrapped((int)*number + step, (int)w->picture.exhibit.facts->camera_count + 1);
    reframe(w, step, 0);
    return *number ? described("%u", *number - 1) : described("automatic");
}

ACTION(toggle_fullscreen) {
    bool full = SDL_GetWindowFlags(w->display.window) & SDL_WINDOW_FULLSCREEN;
    if (step) SDL_SetWindowFullscreen(w->display.window, full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
    return on_or_off(full != (step != 0));
}

ACTION(toggle_msaa) {
    if (step) asked_look(w)->samples = shown_look(w)->samples = shown_look(w)->samples == 1 ? 4 : 1;
    return described("%u×", shown_look(w)->samples);
}

static adj_switch *switch_in(adj_look *l, int which) {
    return (adj_switch *[]){
        [LOOK_SHADOWS] = &l->shadows,        [LOOK_FLOOR] = &l->floor,
        [LOOK_DITHER] = &l->dither,          [LOOK_OCCLUSION] = &l->occlusion,
        [LOOK_REFRACTION] = &l->refraction,  [LOOK_MIRROR] = &l->mirror,
        [LOOK_COVERAGE] = &l->keep_coverage, [LOOK_SHORTCUTS] = &l->shortcuts}[which];
}

ACTION(toggle_look) {
    adj_switch *shown = switch_in(shown_look(w), which);
    if (step) *switch_in(asked_look(w), which) = *shown = *shown == ADJ_ON ? ADJ_OFF : ADJ_ON;
    return on_or_off(*shown == ADJ_ON);
}

ACTION(cycle_anisotropy) {
    uint32_t *taps = &shown_look(w)->anisotropy;
    if (step > 0) asked_look(w)->anisotropy = *taps = *taps >= 16 ? 1 : SDL_min(2 * *taps, 16);
    if (step < 0) asked_look(w)->anisotropy = *taps = *taps <= 1 ? 16 : *taps / 2;
    return described("%u×", *taps);
}

ACTION(toggle_refining) {
    uint32_t *passes = &asked_look(w)->refine;
    if (*passes) w->passes = *passes;
    if (step) *passes = *passes ? 0 : w->passes ? w->passes : WINDOW_PASSES;
    return on_or_off(*passes > 0);
}

/* Through none, and then the model's variants. */
ACTION(cycle_variant) {
    const adj_model_facts *facts = w->picture.exhibit.facts;
    const char **wanted = &w->picture.options.view.variant;
    int index = *wanted && SDL_isdigit(**wanted) ? SDL_atoi(*wanted) + 1 : 0;
    for (uint32_t i = 0; *wanted && *wanted != w->variant && i < facts->variant_count; i++)
        if (!strcmp(facts->variants[i], *wanted)) index = (int)i + 1;
    index = wrapped(index + step, (int)facts->variant_count + 1);
    if (step) snprintf(w->variant, sizeof w->variant, "%d", index - 1);
    if (step) *wanted = index ? w->variant : NULL;
    return described("%.20s", index ? facts->variants[index - 1] : "none");
}

/* Through the curves, and then off. */
ACTION(cycle_tone_map) {
    enum { OFF = ADJ_TONE_AGX + 1 };
    adj_look *shown = shown_look(w);
    int index = wrapped((shown->tone_map == ADJ_ON ? (int)shown->tone_curve : OFF) + step, OFF + 1);
    if (step) asked_look(w)->tone_map = shown->tone_map = index == OFF ? ADJ_OFF : ADJ_ON;
    if (step) asked_look(w)->tone_curve = shown->tone_curve = (adj_tone_curve)(index % OFF);
    return described("%s", tone_names[index]);
}

ACTION(toggle_auto_scale) { return toggle(&w->auto_scale, step); }

ACTION(cycle_environment) {
    picture *p = &w->picture;
    int kind = wrapped(
        (p->surroundings == UNSET ? (int)shown_look(w)->surroundings : p->surroundings) + step,
        SURROUNDINGS_FROM_FILE + (p->from_file != NULL));
    if (step) p->surroundings = kind;
    return described("%.20s", kind == SURROUNDINGS_FROM_FILE ? base_name(p->file_path)
                                                             : surroundings_names[kind]);
}

ACTION(toggle_backdrop) {
    const builtin *b = w->picture.exhibit.builtin;
    adj_background *shown = &shown_look(w)->background;
    adj_background otherwise = b && b->surroundings == ADJ_SURROUNDINGS_SKY
                                   ? ADJ_BACKGROUND_COLOUR
                                   : ADJ_BACKGROUND_DEFAULT;
    if (step)
        asked_look(w)->background = *shown =
            *shown == ADJ_BACKGROUND_ENVIRONMENT ? otherwise : ADJ_BACKGROUND_ENVIRONMENT;
    return on_or_off(*shown == ADJ_BACKGROUND_ENVIRONMENT);
}

ACTION(change_exposure) {
    asked_look(w)->exposure_stops = fmin(fmax(asked_look(w)->exposure_stops + 0.5 * step, -30), 30);
    return described("%+.1f", asked_look(w)->exposure_stops);
}

static void restart(session *w, adj_renderer_desc machine) {
    adj_renderer_desc before = w->picture.options.machine;
    w->picture.options.machine = machine;
    if (!restart_stage(&w->picture, NULL)) w->picture.options.machine = before;
    w->picture.history.count = 0;
}

/* 1, 2, 4 and so on up to the cores available, and at least to 2. */
ACTION(cycle_threads) {
    adj_renderer_desc m = w->picture.options.machine;
    uint32_t most = SDL_max(adj_available_cores(), 2);
    if (step > 0) m.threads = m.threads >= most ? 1 : SDL_min(2 * m.threads, most);
    if (step < 0) m.threads = m.threads == 1 ? most : m.threads / 2;
    if (step) restart(w, m);
    return described("%u", w->picture.options.machine.threads);
}

ACTION(cycle_isa) {
    adj_renderer_desc m = w->picture.options.machine;
    if (!m.isa) m.isa = w->picture.study.stats.isa;
    if (!step) return described("%s", isa_names[m.isa]);
    do m.isa = (adj_isa)wrapped((int)m.isa + step, ADJ_ISA_NEON + 1);
    while (m.isa == ADJ_ISA_AUTO || !adj_isa_supported(m.isa));
    restart(w, m);
    return described("%s", isa_names[w->picture.options.machine.isa]);
}

ACTION(take_screenshot) {
    if (step) w->wants_screenshot = true;
    return (state){""};
}

ACTION(quit) {
    if (step) w->quit = true;
    return (state){""};
}

ACTION(move_tour) {
    if (step) go_to_tour_step(w, wrapped(w->tour + step, TOUR_STEPS + 1));
    return w->tour ? described("%d of %d", w->tour, TOUR_STEPS) : described("off");
}
