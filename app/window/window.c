/* The SDL front end: it gives the viewer its events, and shows its pictures. When nothing moves it
 * sleeps in SDL_WaitEvent. */
#include "window.h"

#include "display.h"
#include "keyboard.h"
#include "panels/session.h"
#include "viewer/screenshot.h"

#include <stdlib.h>

typedef struct window {
    display display;
    session session;
    bool is_dropping;
} window;

/* A key that is merely held down, as when flying, must not cancel every frame. */
static bool has_input(bool of_pointer_too) {
    SDL_Event keys[64];
    SDL_PumpEvents();
    int count = SDL_PeepEvents(keys, COUNT_OF(keys), SDL_PEEKEVENT, SDL_KEYDOWN, SDL_KEYDOWN);
    for (int i = 0; i < count; i++)
        if (!keys[i].key.repeat) return true;
    bool is_steered = SDL_HasEvents(SDL_MOUSEBUTTONDOWN, SDL_MOUSEWHEEL) ||
                      (SDL_HasEvent(SDL_MOUSEMOTION) && SDL_GetMouseState(NULL, NULL));
    return SDL_HasEvent(SDL_QUIT) || (of_pointer_too && is_steered);
}

static void wake(void) { SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT}); }

static void set_title(void *user, const char *name) {
    SDL_SetWindowTitle(((display *)user)->window, described("%.240s - Adjugate", name).text);
}

static bool is_fullscreen(void *user) {
    return SDL_GetWindowFlags(((display *)user)->window) & SDL_WINDOW_FULLSCREEN;
}

static void set_fullscreen(void *user, bool on) {
    SDL_SetWindowFullscreen(((display *)user)->window, on ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
}

static void *next_pixels(void *user) { return display_acquire(user); }

static bool copy_text(void *user, const char *text) {
    (void)user;
    return SDL_SetClipboardText(text) == 0;
}

static button button_among(uint32_t mask) {
    return mask & SDL_BUTTON_LMASK   ? LEFT_BUTTON
           : mask & SDL_BUTTON_MMASK ? MIDDLE_BUTTON
           : mask                    ? RIGHT_BUTTON
                                     : NO_BUTTON;
}

/* (x, y) is in screen points. */
static void give_pointer(window *w, event e, int x, int y) {
    float density = display_density(&w->display);
    e.x = (int)(density * (float)x);
    e.y = (int)(density * (float)y);
    handle_event(&w->session, &e);
}

static void take_drop(window *w, const SDL_DropEvent *drop) {
    contents *c = &w->session.viewer.contents;
    if (drop->type == SDL_DROPFILE && !w->is_dropping) start_file_list(c);
    if (drop->type == SDL_DROPFILE) add_file(c, drop->file);
    if (drop->type == SDL_DROPCOMPLETE && w->is_dropping) open_file_list(c);
    if (drop->type != SDL_DROPTEXT) w->is_dropping = drop->type == SDL_DROPFILE;
    SDL_free(drop->file);
}

static void take_event(window *w, const SDL_Event *e) {
    session *s = &w->session;
    event pressed;
    switch (e->type) {
    case SDL_QUIT: s->viewer.wants_to_quit = true; break;
    case SDL_KEYMAPCHANGED: follow_layout(); break;
    case SDL_WINDOWEVENT:
        s->viewer.is_stale = true;
        if (e->window.event == SDL_WINDOWEVENT_LEAVE)
            handle_event(s, &(event){.kind = EVENT_POINTER_LEAVE});
        break;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        pressed = event_of_key(&s->viewer, &e->key);
        handle_event(s, &pressed);
        break;
    case SDL_MOUSEMOTION:
        give_pointer(w, (event){EVENT_POINTER_MOVE, .button = button_among(e->motion.state)},
                     e->motion.x, e->motion.y);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        pressed = (event){e->button.state ? EVENT_BUTTON_DOWN : EVENT_BUTTON_UP,
                          .button = button_among(1U << (e->button.button - 1)),
                          .clicks = e->button.clicks};
        give_pointer(w, pressed, e->button.x, e->button.y);
        break;
    case SDL_MOUSEWHEEL:
        handle_event(s, &(event){EVENT_WHEEL, .notches = e->wheel.preciseY});
        break;
    case SDL_DROPBEGIN:
    case SDL_DROPFILE:
    case SDL_DROPTEXT:
    case SDL_DROPCOMPLETE: take_drop(w, &e->drop); break;
    default: break;
    }
}

static void wait_for_events(window *w, double due_s) {
    viewer *v = &w->session.viewer;
    SDL_Event e;
    due_s = fmin(due_s, fmin(watch_file(&v->contents), watch_own_code(v)));
    int timeout_ms = isinf(due_s) ? -1 : (int)fmax(1000 * (due_s - clock_s()) + 1, 0);
    bool got = due_s == 0 ? SDL_PollEvent(&e) : SDL_WaitEventTimeout(&e, timeout_ms);
    for (; got && !v->wants_to_quit; got = SDL_PollEvent(&e)) take_event(w, &e);
}

static bool fit_image(window *w, failure *f) {
    if (!display_begin(&w->display, f)) return false;
    set_image(&w->session.viewer, w->display.picture, display_density(&w->display));
    w->session.viewer.is_hidden = SDL_GetWindowFlags(w->display.window) & SDL_WINDOW_MINIMIZED;
    return true;
}

static void present(window *w) {
    viewer *v = &w->session.viewer;
    double start_s = clock_s();
    v->is_stale = !display_present(&w->display);
    v->pacing.presenting_ms = w->display.waits_for_refresh ? 0 : 1000 * (clock_s() - start_s);
    v->host.refresh_s = display_refresh_s(&w->display);
}

static bool run_loop(window *w, failure *f) {
    viewer *v = &w->session.viewer;
    for (double refresh_s = clock_s(); !v->wants_to_quit && !has_shown_its_frames(v);) {
        double due_s = next_turn_s(v);
        wait_for_events(w, due_s);
        /* No more frames than the screen can show, whether or not presenting waits for it. */
        refresh_s = fmax(refresh_s + 0.98 * display_refresh_s(&w->display), clock_s());
        turn_result result = fit_image(w, f) ? take_turn(&w->session, due_s, f) : TURN_FAILED;
        if (result == TURN_FAILED) return false;
        if (result == TURN_DREW) present(w);
        SDL_Delay((uint32_t)fmax(1000 * (refresh_s - clock_s()), 0));
    }
    return true;
}

/* With no display to show progress on, a bad file is still the first thing to report. */
static bool check_files(viewport *port, const common_options *o, failure *f) {
    return picture_choose(&port->picture, &o->picture, f) &&
           (!port->view.model ||
            picture_load(&port->picture, port->view.model, o->load, (adj_load_desc){0}, f));
}

static bool open_window(window *w, const settings *s, failure *f) {
    const host sdl = {&w->display,
                      .name_key = name_on_layout,
                      .place_of = place_on_layout,
                      .has_input = has_input,
                      .wake = wake,
                      .spare_threads = ADJ_MAX_THREADS,
                      .next_pixels = next_pixels,
                      .set_title = set_title,
                      .is_fullscreen = is_fullscreen,
                      .set_fullscreen = set_fullscreen,
                      .copy_text = copy_text,
                      .save_picture = save_screenshot};
    viewer *v = &w->session.viewer;
    if (!start_viewer(v, s, &sdl, f) || (!has_display() && !check_files(&v->port, &s->common, f)) ||
        !display_open(&w->display, s->common.size, true, f) || !fit_image(w, f))
        return false;
    follow_layout();
    close_own_terminal();
    return true;
}

int run_window(const settings *s) {
    window *w = calloc(1, sizeof *w);
    failure f = {.error = {ADJ_ERROR_MEMORY, "out of memory"}};
    if (!w) return report_failure(&f);
    bool ran = open_window(w, s, &f) && run_loop(w, &f);
    end_session(&w->session);
    display_close(&w->display);
    free(w);
    return ran ? EXIT_SUCCESS : report_failure(&f);
}
