#include "actions.h"

/* Most actions have no use for `which`. */
#define ACTION(name) state name(window *w, int step, __attribute__((unused)) int which)

PRINTF_LIKE(1) static state described(const char *format, ...) {
    state s;
    FORMAT_ARGUMENTS(s.text, format);
    return s;
}

static state on_or_off(bool on) { return described("%s", on ? "on" : "off"); }
static int wrapped(int value, int count) { return (value + count) % count; }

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
    uint32_t *bits = &w->settings->overlays, bit = 1U << which;
    if (step && bit & SURFACE_OVERLAYS) *bits &= bit | ~(uint32_t)SURFACE_OVERLAYS;
    if (step) *bits ^= bit;
    return on_or_off(*bits & bit);
}

ACTION(clear_overlays) {
    if (step) w->settings->overlays &= ~(uint32_t)PIPELINE_OVERLAYS;
    return (state){""};
}

ACTION(cycle_traversal) {
    if (step) w->picture.history.count = 0;
    return cycle(&w->settings->traversal, step, traversal_names);
}

ACTION(cycle_what_if) { return cycle(&w->settings->what_if, step, what_if_names); }
ACTION(cycle_shading) { return cycle(&w->settings->shading, step, shading_names); }
ACTION(toggle_pause) { return toggle(&w->paused, step); }
ACTION(toggle_flying) { return toggle(&w->flying, step); }
ACTION(toggle_help) { return toggle(&w->help, step); }

/* Through the showcase and the lessons. */
ACTION(cycle_scene) {
    const builtin *now =
        w->loading.thread ? w->loading.request.builtin : w->picture.viewer.scene->builtin;
    int count = 1, index = step < 0 ? 1 : 0;
    while (builtins[count]->kind == LESSON) count++;
    for (int i = 0; i < count; i++)
        if (builtins[i] == now) index = i;
    if (!step) return described("%.20s", w->picture.viewer.scene->name);
    start_loading(w, NULL, builtins[wrapped(index + step, count)]);
    return described("%s", w->loading.path);
}

ACTION(step_through) {
    settings *s = w->settings;
    if (step && s->step == UNSET &&
        (s->inspect[0] == UNSET || w->picture.study.inspection.id.draw == ADJ_NONE))
        return described("click a triangle first");
    if (step) s->step = s->step == UNSET ? ADJ_LEVEL_BOX : UNSET;
    if (step && s->step != UNSET) w->paused = true;
    if (step && s->step != UNSET) return described("on; the arrow keys step, Enter leaves");
    return on_or_off(s->step != UNSET);
}

ACTION(move_step) {
    int *level = &w->settings->step;
    if (*level == UNSET) return described("%s", step ? "press Enter first" : "");
    *level = SDL_clamp(*level + step, ADJ_LEVEL_BOX, ADJ_LEVEL_PIXELS);
    return described("%s", step_names[*level]);
}

ACTION(close_inspector) {
    if (step) w->settings->inspect[0] = w->settings->step = UNSET;
    return (state){""};
}

ACTION(step_frame) {
    if (step) w->paused = true;
    w->time_s += step / w->settings->fps;
    return described("%.3f s", w->time_s);
}

ACTION(change_speed) {
    w->speed = fmin(fmax(ldexp(w->speed, step), 1.0 / 16), 16);
    return described("%g×", w->speed);
}

/* Through the scene's animations, and then none. */
ACTION(cycle_animation) {
    viewer *v = &w->picture.viewer;
    const scene *s = v->scene;
    if (s->builtin) {
        if (step) w->settings->animation = w->settings->animation ? NULL : "none";
        return on_or_off(!w->settings->animation);
    }
    int count = (int)s->animation_count;
    int index =
        wrapped((v->animation ? (int)(v->animation - s->animations) : count) + step, count + 1);
    v->animation = index < count ? &s->animations[index] : NULL;
    v->placed = false;
    if (step) w->time_s = 0;
    return v->animation ? described("%d %.20s", index, v->animation->name) : described("none");
}

ACTION(reframe) {
    if (step) w->steered = w->flying = false;
    if (step) w->orbit_deg = 0;
    return (state){""};
}

ACTION(cycle_camera) {
    int *index = &w->settings->camera;
    *index = wrapped(*index + 1 + step, (int)w->picture.viewer.scene->viewpoint_count + 1) - 1;
    reframe(w, step, 0);
    return *index == UNSET ? described("automatic") : described("%d", *index);
}

ACTION(toggle_fullscreen) {
    bool full = SDL_GetWindowFlags(w->display.window) & SDL_WINDOW_FULLSCREEN;
    if (step) SDL_SetWindowFullscreen(w->display.window, full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
    return on_or_off(full != (step != 0));
}

ACTION(toggle_msaa) {
    if (step) w->settings->samples = viewer_look(&w->picture.viewer).samples == 1 ? 4 : 1;
    return described("%u×", viewer_look(&w->picture.viewer).samples);
}

ACTION(toggle_look) {
    settings *s = w->settings;
    look l = viewer_look(&w->picture.viewer);
    int *const places[] = {&s->shadows, &s->floor, &s->tone_map, &s->dither, &s->auto_scale};
    const bool now[] = {l.shadows, l.floor, l.tone_map, l.dither, uses_auto_scale(s)};
    if (step) *places[which] = !now[which];
    return on_or_off(now[which] != (step != 0));
}

ACTION(cycle_environment) {
    viewer *v = &w->picture.viewer;
    int kind = wrapped((int)viewer_look(v).surroundings + step,
                       v->environments[SURROUNDINGS_FILE] ? SURROUNDINGS_COUNT : SURROUNDINGS_FILE);
    if (step) v->surroundings = (surroundings)kind;
    return described("%.20s", kind == SURROUNDINGS_FILE ? file_name_of(w->settings->environment)
                                                        : surroundings_names[kind]);
}

ACTION(toggle_backdrop) {
    bool shown = viewer_look(&w->picture.viewer).background == BACKGROUND_ENVIRONMENT;
    if (step) w->settings->background = shown ? UNSET : BACKGROUND_ENVIRONMENT;
    if (step && shown && viewer_look(&w->picture.viewer).background == BACKGROUND_ENVIRONMENT)
        w->settings->background = 0;
    return on_or_off(shown != (step != 0));
}

ACTION(change_exposure) {
    w->settings->exposure_stops = fmin(fmax(w->settings->exposure_stops + 0.5 * step, -30), 30);
    return described("%+.1f", w->settings->exposure_stops);
}

/* The old renderer stays if a new one cannot be had. */
static void restart(window *w, int *setting, int value) {
    int before = *setting;
    failure f;
    *setting = value;
    if (!viewer_restart_renderer(&w->picture.viewer, &f)) *setting = before;
    w->picture.history.count = 0;
}

/* 1, 2, 4 and so on up to the cores available, and at least to 2. */
ACTION(cycle_threads) {
    int *threads = &w->settings->threads, most = SDL_max((int)adj_available_cores(), 2);
    if (step > 0) restart(w, threads, *threads >= most ? 1 : SDL_min(2 * *threads, most));
    if (step < 0) restart(w, threads, *threads == 1 ? most : *threads / 2);
    return described("%d", *threads);
}

ACTION(cycle_isa) {
    int isa = w->settings->isa ? w->settings->isa : (int)w->picture.study.stats.isa;
    if (!step) return described("%s", isa_names[isa]);
    do isa = wrapped(isa + step, ADJ_ISA_NEON + 1);
    while (isa == ADJ_ISA_AUTO || !adj_isa_supported((adj_isa)isa));
    restart(w, &w->settings->isa, isa);
    return described("%s", isa_names[w->settings->isa]);
}

ACTION(take_screenshot) {
    if (step) w->wants_screenshot = true;
    return (state){""};
}

ACTION(quit) {
    if (step) w->quit = true;
    return (state){""};
}
