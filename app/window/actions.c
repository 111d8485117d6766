#include "actions.h"

#include "measuring.h"
#include "options/parse.h"
#include "options/query.h"
#include "picking.h"
#include "showing.h"
#include "tour.h"

/* As last drawn, with its defaults decided. A key changes it at once, for the next key to see. */
static adj_look *shown_look(session *w) { return &w->picture.settled.look; }

static state cycle(int *choice, int step, const char *const *names) {
    int count = 1;
    while (names[count]) count++;
    *choice = wrapped(*choice + step, count);
    return described("%s", names[*choice]);
}

ACTION(toggle_overlay) {
    uint32_t *bits = &asked_study(w)->overlays, bit = 1U << which;
    if (step && bit & SURFACE_OVERLAYS) *bits &= bit | ~(uint32_t)SURFACE_OVERLAYS;
    if (step && bit & ~(uint32_t)TIMING_OVERLAYS) asked_study(w)->shown_pass = 0;
    if (step) *bits ^= bit;
    return on_or_off(*bits & bit);
}

/* Through the channels, and then none. */
ACTION(cycle_channel) {
    enum { CHANNELS = OVERLAY_MAPPED_NORMALS - OVERLAY_COLOUR + 1 };
    int now = 0;
    while (now < CHANNELS && !shows(asked_study(w)->overlays, (overlay_id)(OVERLAY_COLOUR + now)))
        now++;
    int next = wrapped(now + step, CHANNELS + 1);
    if (step) toggle_overlay(w, 1, OVERLAY_COLOUR + (next < CHANNELS ? next : now));
    return described("%s", next < CHANNELS ? overlay_names[OVERLAY_COLOUR + next] : "none");
}

/* Through those that the frame runs. */
ACTION(cycle_pass) {
    int *shown = &asked_study(w)->shown_pass;
    do cycle(shown, step, pass_names);
    while (step && *shown && !find_pass(&w->picture.study, *shown));
    return described("%s", pass_names[*shown]);
}

ACTION(clear_overlays) {
    if (step) asked_study(w)->overlays &= ~(uint32_t)(PIPELINE_OVERLAYS | TRIANGLE_OVERLAYS);
    if (step) asked_study(w)->shown_pass = 0;
    return (state){""};
}

ACTION(change_zoom) {
    int zoom = (int)lens_of(w).zoom;
    if (step) set_zoom(w, step > 0 ? SDL_max(2 * zoom, 4) : zoom > 4 ? zoom / 2 : 1);
    return asked_study(w)->zoom[0] == UNSET ? described("off")
                                            : described("%d×", asked_study(w)->zoom[0]);
}

ACTION(cycle_traversal) {
    if (step) w->picture.history.count = 0;
    return cycle(&asked_study(w)->traversal, step, traversal_names);
}

/* On the tour it goes between the step's own and none. */
ACTION(cycle_what_if) {
    int *now = &asked_study(w)->what_if;
    settings of_step = default_settings;
    if (tour_step_of(w))
        read_query(tour_steps[tour_step_of(w) - 1].query, &of_step, &w->texts, &(adj_error){0});
    int own = of_step.common.picture.study.what_if;
    return cycle(now, !own || !step ? step : *now ? -*now : own, what_if_names);
}
ACTION(cycle_shading) { return cycle((int *)&asked_look(w)->shading, step, shading_names); }
ACTION(toggle_pause) {
    if (step) set_paused(w, !w->view.asked.window.paused);
    return on_or_off(w->view.asked.window.paused);
}

ACTION(toggle_help) {
    if (step) w->help = !w->help;
    return on_or_off(w->help);
}

/* One that is folded up opens first. */
ACTION(toggle_panel) {
    adj_switch *wanted = &w->view.asked.window.panel;
    if (step) *wanted = *wanted != ADJ_OFF && !is_panel_folded(w) ? ADJ_OFF : ADJ_ON;
    if (step) w->panel.unfolded = ADJ_ON;
    return on_or_off(*wanted != ADJ_OFF);
}

/* Through the lessons, the showcase and the user's model. */
ACTION(cycle_scene) {
    const char *scene = w->view.asked.common.load.scene, *model = own_model_name(w);
    int count = 1, index = 0;
    while (builtins[count]->kind == LESSON) count++;
    for (int i = 1; scene && i < count; i++)
        if (!strcmp(builtins[i]->name, scene)) index = i;
    /* The showcase is first in the list, and last in the cycle. */
    int place = w->view.model ? count : wrapped(index - 1, count);
    place = w->view.model && !model ? (step < 0 ? count - 1 : 0)
                                    : wrapped(place + step, count + (model != NULL));
    const char *next = place < count ? builtins[(place + 1) % count]->name : NULL;
    if (!step) return described("%.20s", w->picture.exhibit.facts->name);
    open_scene(w, next);
    return described("%.20s", next ? next : model);
}

ACTION(step_through) {
    study_options *s = asked_study(w);
    if (step && s->step == UNSET && (s->inspect[0] == UNSET || !has_triangle(&w->picture.study)))
        return described("click a triangle first");
    if (step) s->step = s->step == UNSET ? ADJ_LEVEL_BOX : UNSET;
    if (step) copy_options(&w->view.asked, &default_settings, "zoom show-pass");
    if (!step || s->step == UNSET) return on_or_off(s->step != UNSET);
    set_paused(w, true);
    return described("on; the arrow keys step, Enter leaves");
}

ACTION(move_step) {
    int *level = &asked_study(w)->step;
    if (*level == UNSET) return described("%s", step ? "press Enter first" : "");
    *level = SDL_clamp(*level + step, ADJ_LEVEL_BOX, ADJ_LEVEL_PIXELS);
    return described("%s", step_names[*level]);
}

ACTION(close_inspector) {
    if (step) close_inspection(w);
    return (state){""};
}

/* A time that is on a frame stays on one, to the microsecond. */
ACTION(step_frame) {
    double fps = w->view.asked.common.timeline.fps, *time_s = &w->view.time_s;
    if (!step) return described("%.3f s", *time_s);
    set_paused(w, true);
    double frames = *time_s * fps + step;
    *time_s = round_to((fabs(frames - round(frames)) < 1e-3 ? round(frames) : frames) / fps, 1e-6);
    return described("%.3f s", *time_s);
}

ACTION(change_speed) {
    w->speed = fmin(fmax(ldexp(w->speed, step), 1.0 / 16), 16);
    return described("%g×", w->speed);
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
    return (adj_switch *[]){[LOOK_SHADOWS] = &l->shadows,
                            [LOOK_FLOOR] = &l->floor,
                            [LOOK_DITHER] = &l->dither,
                            [LOOK_OCCLUSION] = &l->occlusion,
                            [LOOK_REFRACTION] = &l->refraction,
                            [LOOK_MIRROR] = &l->mirror,
                            [LOOK_COVERAGE] = &l->keep_coverage,
                            [LOOK_SHORTCUTS] = &l->shortcuts,
                            [LOOK_EDGES] = &l->edges,
                            [LOOK_CAPS] = &l->caps,
                            [LOOK_GRID] = &l->grid,
                            [LOOK_DEPTH_DARKENING] = &l->depth_darkening}[which];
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
    return *passes && needs_plain_frame(asked_study(w)) && step ? described(REFINING_WAITS)
                                                                : on_or_off(*passes > 0);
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

ACTION(toggle_auto_scale) {
    if (step) w->view.asked.window.auto_scale = scales_automatically(w) ? ADJ_OFF : ADJ_ON;
    return on_or_off(scales_automatically(w));
}

ACTION(cycle_environment) {
    const picture *p = &w->picture;
    const char **name = &asked_picture(w)->environment;
    int kind =
        wrapped((*name ? surroundings_named(*name) : (int)shown_look(w)->surroundings) + step,
                SURROUNDINGS_FROM_FILE + (p->from_file != NULL));
    if (step)
        *name = kind == SURROUNDINGS_FROM_FILE ? keep_text(&w->texts, p->file_path)
                                               : surroundings_names[kind];
    return described("%.20s", kind == SURROUNDINGS_FROM_FILE ? base_name(p->file_path)
                                                             : surroundings_names[kind]);
}

ACTION(toggle_backdrop) {
    const builtin *b = w->picture.exhibit.builtin;
    adj_background *shown = &shown_look(w)->background;
    adj_background otherwise = b && b->surroundings == ADJ_SURROUNDINGS_SKY
                                   ? ADJ_BACKGROUND_COLOUR
                                   : ADJ_BACKGROUND_DEFAULT;
    if (step) asked_look(w)->background_rgb = 0;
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

/* The page takes the command from the session, since only it can reach the clipboard. */
ACTION(copy_command) {
    if (!step) return (state){""};
    view_state v = w->view;
    v.asked.window.paused = true;
    settings s = settings_of(&v, &w->picture.settled.shot);
    copy_options(&s, &default_settings, "paused panel tour verbose auto-scale threads isa frames");
    s.common.picture.study.overlays &= ~(uint32_t)TIMING_OVERLAYS;
    s.common.size[0] = (int)w->display.picture.width;
    s.common.size[1] = (int)w->display.picture.height;
    format_command(&s, v.model && w->in_page ? base_name(v.model) : v.model, w->command);
    if (w->in_page || SDL_SetClipboardText(w->command) == 0) return described("copied");
    tell("%s", w->command);
    return described("there is no clipboard, so it is on the terminal");
}

ACTION(quit) {
    if (step) w->quit = true;
    return (state){""};
}

/* One thing each time, from the front. */
ACTION(close_or_quit) {
    const study_options *s = asked_study(w);
    if (!step) return (state){""};
    if (w->help)
        w->help = false;
    else if (tour_step_of(w))
        go_to_tour_step(w, 0);
    else if (s->inspect[0] != UNSET)
        close_inspection(w);
    else if (w->measuring)
        toggle_measuring(w, 1, 0);
    else if (!forget_option(&w->view.asked, "zoom") && !forget_option(&w->view.asked, "show-pass"))
        w->quit = true;
    return (state){""};
}

ACTION(move_tour) {
    if (step) go_to_tour_step(w, wrapped(tour_step_of(w) + step, TOUR_STEPS + 1));
    return tour_step_of(w) ? described("%d of %d", tour_step_of(w), TOUR_STEPS) : described("off");
}
