/* The window's loop: events, time and frames. When nothing moves it sleeps in SDL_WaitEvent. */
#include "window.h"

#include "model/base/system.h"

#include <stdlib.h>
#include <string.h>

#define SETTLE_S 0.25     /* after the last touch, until a scaled picture is drawn in full */
#define SLOW_FRAME_S 0.15 /* from here on a frame gives way to a key */

static void show_message(window *w, ink colour, double seconds) {
    w->message_ink = colour;
    w->message_until_s = clock_s() + seconds;
    w->stale = true;
    make_printable(w->message);
    if (w->settings->verbose || colour) tell("%s", w->message);
}

void say(window *w, const char *format, ...) {
    FORMAT_ARGUMENTS(w->message, format);
    show_message(w, 0, 1.2 + 0.04 * (double)strlen(w->message));
}

void say_failure(window *w, const failure *f) {
    memcpy(w->message, f->text, sizeof w->message);
    show_message(w, VERMILION, 8);
}

static bool is_playing(const window *w) {
    const viewer *v = &w->picture.viewer;
    if (!v->scene || w->paused) return false;
    bool directed = v->scene->builtin && !v->scene->handles && !is_frozen(w->settings);
    return v->animation || directed || w->settings->orbit_deg != 0;
}

static void handle_event(window *w, SDL_Event *event) {
    if (event->type == SDL_QUIT) w->quit = true;
    if (event->type == SDL_WINDOWEVENT) w->stale = true;
    if (event->type == SDL_KEYDOWN) press_key(w, event->key.keysym, event->key.repeat);
    if (event->type == SDL_DROPFILE) start_loading(w, event->drop.file, NULL);
    if (event->type == SDL_DROPFILE || event->type == SDL_DROPTEXT) SDL_free(event->drop.file);
    if (w->picture.viewer.scene) handle_mouse(w, event);
}

/* A key that is merely held down, as when flying, must not cancel every frame. */
static bool is_interrupted(void) {
    SDL_Event keys[64];
    int count = SDL_PeepEvents(keys, COUNT_OF(keys), SDL_PEEKEVENT, SDL_KEYDOWN, SDL_KEYDOWN);
    for (int i = 0; i < count; i++)
        if (!keys[i].key.repeat) return true;
    return SDL_HasEvent(SDL_QUIT);
}

static bool should_cancel(void *user) {
    window *w = user;
    double now_s = clock_s();
    if (now_s - w->frame_started_s < SLOW_FRAME_S) return false;
    w->frame_started_s = now_s - SLOW_FRAME_S + 0.02;
    SDL_PumpEvents();
    return is_interrupted();
}

static bool may_scale(const window *w) {
    const settings *s = w->settings;
    const builtin *b = w->picture.viewer.scene->builtin;
    bool studied = s->overlays & PIPELINE_OVERLAYS || s->inspect[0] != UNSET || s->what_if ||
                   s->traversal || (b && b->kind == LESSON);
    bool moving = is_playing(w) || clock_s() - w->touched_s < SETTLE_S;
    return uses_auto_scale(s) && moving && !studied && !w->wants_screenshot;
}

static bool draw_view(window *w, adj_target full) {
    picture *p = &w->picture;
    failure f;
    bool scaling = may_scale(w);
    adj_target target = scaling ? scaled_target(&w->scaler, full) : full;
    w->frame_started_s = clock_s();
    if (!draw_scene(p, (shot){w->time_s, w->orbit_deg, w->steered ? &w->camera : NULL}, target,
                    &f)) {
        if (is_interrupted()) return false;
        w->paused = true;
        if (strcmp(w->message, f.text) != 0) say_failure(w, &f);
        return true;
    }
    if (target.pixels != full.pixels) stretch(target, full);
    if (scaling) adapt_scale(&w->scaler, p->frame_ms);
    p->history.scale = (float)target.height / (float)full.height;
    draw_overlays(p, full);
    if (w->wants_screenshot) save_screenshot(w, full);
    return true;
}

static bool draw_window(window *w, failure *f) {
    adj_target target;
    if (!display_begin(&w->display, &target, f)) return false;
    canvas c = canvas_on(target, w->picture.typeface);
    bool has_scene = w->picture.viewer.scene != NULL;
    if (has_scene && !draw_view(w, target)) {
        display_abandon(&w->display);
        return true;
    }
    if (!has_scene) fill_rect(&c, c.clip, NIGHT);
    if (has_scene) draw_handles(w, &c);
    if (has_scene && w->help) draw_help(w, &c);
    if (w->loading.thread) draw_loading(w, &c);
    if (w->message[0]) draw_notice(&c, w->message, w->message_ink, (anchor){0.5f, 1});
    display_present(&w->display);
    w->stale = false;
    w->frames_shown += has_scene;
    return true;
}

/* With --frames, time goes by frame numbers, as in `render`; otherwise by the clock. */
static void advance(window *w, double elapsed_s) {
    const settings *s = w->settings;
    double step_s = s->frames == UNSET ? elapsed_s : w->frames_shown ? 1 / s->fps : 0;
    frame_history *h = &w->picture.history;
    if (fly(w, elapsed_s)) w->stale = true;
    double period_s = h->fps > 0 ? 0.9 / h->fps + 0.1 * elapsed_s : elapsed_s;
    h->fps = is_playing(w) && elapsed_s > 0 ? 1 / period_s : 0;
    if (!is_playing(w)) return;
    w->time_s += w->speed * step_s;
    w->orbit_deg += s->orbit_deg * s->fps * w->speed * step_s;
    w->stale = true;
}

/* Returns whether it slept with nothing moving. */
static bool wait_for_events(window *w) {
    double now_s = clock_s(), wake_s = INFINITY;
    bool busy =
        is_playing(w) || w->stale || now_s - w->touched_s < 0.05 || w->settings->frames != UNSET;
    if (w->message[0]) wake_s = w->message_until_s;
    if (w->picture.history.scale > 0 && w->picture.history.scale < 1)
        wake_s = fmin(wake_s, w->touched_s + SETTLE_S);
    if (w->loading.thread) wake_s = now_s + 0.05;
    SDL_Event event;
    int timeout_ms = isinf(wake_s) ? -1 : (int)fmax(1000 * (wake_s - now_s) + 1, 0);
    bool got = busy ? SDL_PollEvent(&event) : SDL_WaitEventTimeout(&event, timeout_ms);
    for (; got && !w->quit; got = SDL_PollEvent(&event)) handle_event(w, &event);
    if (clock_s() >= wake_s || w->loading.thread || w->settings->frames != UNSET) w->stale = true;
    if (clock_s() >= w->message_until_s) w->message[0] = 0;
    return !busy;
}

static bool run_loop(window *w, failure *f) {
    const settings *s = w->settings;
    double last_s = clock_s(), due_s = last_s;
    while (!w->quit && (s->frames == UNSET || w->frames_shown < s->frames)) {
        if (wait_for_events(w)) last_s = clock_s();
        if (!finish_loading(w, f)) return false;
        double now_s = clock_s();
        advance(w, fmin(now_s - last_s, 1));
        last_s = now_s;
        bool hidden =
            SDL_GetWindowFlags(w->display.window) & SDL_WINDOW_MINIMIZED && s->frames == UNSET;
        if (hidden) w->stale = false;
        if (w->stale && !w->quit && !draw_window(w, f)) return false;
        /* No more frames than the screen can show, whether or not presenting waits for it. */
        due_s = fmax(due_s + 0.98 * display_refresh_s(&w->display), now_s);
        SDL_Delay((uint32_t)fmax(1000 * (due_s - clock_s()), 0));
    }
    return true;
}

int run_window(settings *s) {
    shot first = shot_of_frame(s, s->first_frame);
    window *w = calloc(1, sizeof *w);
    failure f = {"out of memory", false};
    if (!w) return report_failure(&f);
    w->settings = s;
    w->speed = 1;
    w->scaler.scale = 1;
    w->handle = 2;
    w->time_s = first.time_s;
    w->orbit_deg = first.orbit_deg;
    if (s->inspect[0] != UNSET) s->overlays |= 1U << OVERLAY_INSPECTOR;

    bool ran = picture_start(&w->picture, s, &f);
    w->picture.should_cancel = should_cancel;
    w->picture.cancel_user = w;
    /* With no display to show progress on, a bad file is still the first thing to report. */
    if (ran && !has_display() && s->model_count)
        ran = viewer_load(&w->picture.viewer, s->models[0], &f);
    ran = ran && display_open(&w->display, s->size, true, &f);
    if (ran) start_loading(w, s->model_count ? s->models[0] : NULL, request_for(s, NULL).builtin);
    ran = ran && run_loop(w, &f);
    cancel_loading(w);
    display_close(&w->display);
    picture_stop(&w->picture);
    free(w->scaler.pixels);
    free(w);
    return ran ? EXIT_SUCCESS : report_failure(&f);
}
