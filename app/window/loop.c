#include "loop.h"

#include "file_actions.h"
#include "gizmo.h"
#include "guides.h"
#include "keyboard.h"
#include "keys.h"
#include "mouse.h"
#include "options/parse.h"
#include "overlay/draw.h"
#include "picking.h"
#include "screenshot.h"
#include "section_plane.h"
#include "showing.h"
#include "side_panel.h"

#include <stdlib.h>
#include <string.h>

#define SETTLE_S 0.25     /* after the last touch, until a scaled picture is drawn in full */
#define SLOW_FRAME_S 0.15 /* from here on a frame gives way to a key */

static bool is_playing(const session *w) {
    const exhibit *e = &w->picture.exhibit;
    const settings *s = &w->view.asked;
    if (!has_exhibit(w) || s->window.paused || w->loading.under_way) return false;
    bool animated = e->set ? !has_corners(e) : e->facts->animation_count > 0;
    return (animated && !is_frozen(&s->common.picture.view)) || s->common.timeline.orbit_deg != 0;
}

static void take_dropped_file(session *w, const char *path) {
    if (!w->is_dropping) start_file_list(w);
    w->is_dropping = true;
    add_file(w, path);
}

void handle_event(session *w, SDL_Event *event) {
    if (event->type == SDL_QUIT) w->quit = true;
    if (event->type == SDL_WINDOWEVENT) w->stale = true;
    if (event->type == SDL_KEYMAPCHANGED) follow_layout();
    if (event->type == SDL_KEYDOWN || event->type == SDL_KEYUP)
        w->held[event->key.keysym.scancode] = event->type == SDL_KEYDOWN;
    if (event->type == SDL_KEYDOWN) press_key(w, event->key.keysym, event->key.repeat);
    if (event->type == SDL_DROPBEGIN) w->is_dropping = false;
    if (event->type == SDL_DROPFILE) take_dropped_file(w, event->drop.file);
    if (event->type == SDL_DROPCOMPLETE && w->is_dropping) open_file_list(w);
    if (event->type == SDL_DROPCOMPLETE) w->is_dropping = false;
    if (event->type == SDL_DROPFILE || event->type == SDL_DROPTEXT) SDL_free(event->drop.file);
    if (has_exhibit(w)) handle_mouse(w, event);
}

/* A key that is merely held down, as when flying, must not cancel every frame. */
static bool is_interrupted(void) {
    SDL_Event keys[64];
    int count = SDL_PeepEvents(keys, COUNT_OF(keys), SDL_PEEKEVENT, SDL_KEYDOWN, SDL_KEYDOWN);
    for (int i = 0; i < count; i++)
        if (!keys[i].key.repeat) return true;
    return SDL_HasEvent(SDL_QUIT);
}

static bool is_steered(void) {
    return SDL_HasEvents(SDL_MOUSEBUTTONDOWN, SDL_MOUSEWHEEL) ||
           (SDL_HasEvent(SDL_MOUSEMOTION) && SDL_GetMouseState(NULL, NULL));
}

static bool should_cancel(void *user) {
    session *w = user;
    double now_s = clock_s(), patience_s = w->refiner.drawing ? 0.01 : SLOW_FRAME_S;
    if (now_s - w->frame_started_s < patience_s) return false;
    w->frame_started_s = now_s - patience_s + 0.01;
    SDL_PumpEvents();
    return is_interrupted() || (w->refiner.drawing && is_steered());
}

static bool is_moving(const session *w) {
    return is_playing(w) || clock_s() - w->touched_s < SETTLE_S;
}

/* With --frames each frame is refined whole, as in `render`. */
static moment present_moment(const session *w, bool hurried) {
    const view_state *v = &w->shown;
    return (moment){v->time_s, v->orbit_deg, v->steered ? &v->shot : NULL,
                    .hurried = hurried && !counts_frames(w)};
}

static bool has_passes_left(const session *w) {
    return has_exhibit(w) && !counts_frames(w) && !is_playing(w) && !w->loading.under_way &&
           w->refiner.iterations < iterations_wanted(&w->picture);
}

static void refine_view(session *w) {
    adj_error f;
    w->frame_started_s = clock_s();
    if (refine_further(&w->refiner, &w->picture, present_moment(w, false), w->display.picture,
                       &f)) {
        w->stale =
            can_show_refined(&w->refiner, iterations_wanted(&w->picture), w->display.picture);
    } else if (!is_interrupted() && !is_steered()) {
        asked_look(w)->refine = 0;
        say_failure(&w->notice, &f);
    }
}

static bool may_scale(const session *w) {
    const study_options *s = &w->picture.options.study;
    bool studied = needs_plain_frame(s) || s->zoom[0] != UNSET || s->shown_pass || s->traversal ||
                   is_lesson(&w->picture.exhibit);
    return scales_automatically(w) && is_moving(w) && !studied && !w->wants_screenshot;
}

/* False if it is to be drawn again, without being shown. */
static bool draw_afresh(session *w, adj_target full) {
    picture *p = &w->picture;
    adj_error f;
    bool scaling = may_scale(w);
    adj_target target = scaling ? scaled_target(&w->scaler, full) : full;
    w->frame_started_s = clock_s();
    if (!draw_scene(p, present_moment(w, true), target, &f)) {
        if (is_interrupted() || drop_blamed_option(w, &f)) return false;
        w->view.asked.window.paused = true;
        if (strcmp(w->notice.text, f.text) != 0) say_failure(&w->notice, &f);
        return true;
    }
    if (keep_inspected_triangle(w)) return false;
    if (target.pixels != full.pixels) stretch(target, full);
    if (scaling) adapt_scale(&w->scaler, p->frame_ms);
    p->history.scale = (float)target.height / (float)full.height;
    return true;
}

static bool draw_view(session *w, adj_target full) {
    if (can_show_refined(&w->refiner, iterations_wanted(&w->picture), full)) {
        memcpy(full.pixels, w->refiner.image.pixels, 4 * (size_t)full.width * full.height);
        return true;
    }
    w->refiner.iterations = 0;
    return draw_afresh(w, full);
}

static bool has_tour_panel(const session *w) { return tour_step_of(w) && !w->in_page; }

static taken_room room_of_own_panels(const session *w) {
    taken_room room = {0};
    if (w->panel.box.width) room.boxes[room.count++] = w->panel.box;
    if (has_tour_panel(w) && !w->wants_screenshot) room.boxes[room.count++] = box_of_tour(w);
    return room;
}

/* A screenshot has the overlays, and none of the window's own panels. */
static canvas draw_over_view(session *w) {
    picture *p = &w->picture;
    place_panel(w);
    p->reserved = room_of_own_panels(w);
    canvas c = draw_overlays(p, w->display.picture, false);
    if (w->wants_screenshot && w->in_page)
        copy_screenshot(c.target, &w->screenshot, &w->notice);
    else if (w->wants_screenshot)
        save_screenshot(c.target, &p->settled.look, &w->notice);
    if (w->wants_screenshot) {
        w->wants_screenshot = false;
        place_panel(w);
    }
    if (!w->in_page || !counts_frames(w)) draw_handles(handles_of(w), &c);
    if (!counts_frames(w)) draw_section(w, &c);
    draw_gizmo(w, &c);
    if (has_tour_panel(w)) draw_tour(w);
    draw_timings(&c, &p->study, &p->history);
    if (w->help) draw_help(w, &c);
    return c;
}

static bool draw_window(session *w, adj_error *f) {
    if (!display_begin(&w->display, f)) return false;
    if (has_exhibit(w) && !draw_view(w, w->display.picture)) return true;
    canvas c =
        has_exhibit(w) ? draw_over_view(w) : canvas_on(w->display.picture, w->picture.typeface);
    if (!has_exhibit(w)) fill_rect(&c, c.clip, NIGHT);
    if (has_exhibit(w)) draw_side_panel(w);
    if (w->loading.under_way) draw_loading(&w->loading, &c);
    if (w->notice.text[0] && !w->in_page)
        draw_notice(&c, w->notice.text, w->notice.swatch, (anchor){0.5f, 1});
    else if (w->refiner.iterations && has_passes_left(w))
        draw_refining(&w->refiner, iterations_wanted(&w->picture), &c);
    w->stale = !display_present(&w->display);
    w->notice.unseen = false;
    w->frames_shown += has_exhibit(w);
    return true;
}

/* With --frames, time goes by frame numbers, as in `render`; otherwise by the clock. */
static void advance(session *w, double elapsed_s) {
    const timeline *s = &w->view.asked.common.timeline;
    double step_s = s->frames == UNSET ? elapsed_s : w->frames_shown ? 1 / s->fps : 0;
    frame_history *h = &w->picture.history;
    fly(w, elapsed_s);
    double period_s = h->fps > 0 ? 0.9 / h->fps + 0.1 * elapsed_s : elapsed_s;
    h->fps = is_playing(w) && elapsed_s > 0 ? 1 / period_s : 0;
    if (!is_playing(w)) return;
    w->refiner.iterations = 0;
    moment last = moment_of_frame(s, s->first_frame + w->frames_shown - 1);
    if (s->frames != UNSET && w->speed == 1 && w->view.time_s == last.time_s &&
        !w->view.steered) { /* to the last bit */
        moment next = moment_of_frame(s, s->first_frame + w->frames_shown);
        w->view.time_s = next.time_s;
        w->view.orbit_deg = next.orbit_deg;
        step_s = 0;
    }
    w->view.time_s += w->speed * step_s;
    w->view.orbit_deg += s->orbit_deg * s->fps * w->speed * step_s;
    w->stale = true;
}

double next_turn_s(const session *w) {
    double now_s = clock_s(), due_s = w->notice.text[0] ? w->notice.until_s : INFINITY;
    if (is_playing(w) || w->stale || now_s - w->touched_s < 0.05 || counts_frames(w) ||
        has_passes_left(w))
        return 0;
    if (w->picture.history.scale > 0 && w->picture.history.scale < 1)
        due_s = fmin(due_s, w->touched_s + SETTLE_S);
    return w->loading.under_way ? now_s + 0.05 : due_s;
}

bool take_turn(session *w, double due_s, adj_error *f) {
    if (!follow_view(w, f)) return false;
    double now_s = clock_s();
    bool counted = counts_frames(w), expired = w->notice.text[0] && now_s >= w->notice.until_s;
    if (expired) w->notice.text[0] = 0;
    w->stale |= (due_s > 0 && now_s >= due_s) || expired || w->loading.under_way || counted;
    advance(w, due_s > 0 ? 0 : fmin(now_s - w->turned_s, 1));
    w->turned_s = now_s;
    if (has_exhibit(w) && !w->loading.under_way) w->shown = w->view;
    bool hidden = SDL_GetWindowFlags(w->display.window) & SDL_WINDOW_MINIMIZED && !counted;
    w->stale = !hidden && (w->stale || w->notice.unseen);
    if (!w->stale && !w->quit && has_passes_left(w) && !is_moving(w)) refine_view(w);
    if (!w->stale && w->panel.needs_repainting) {
        repaint_side_panel(w);
        w->stale = !display_present(&w->display);
        return true;
    }
    return !w->stale || w->quit || draw_window(w, f);
}

/* A link to a step of the tour has the step's view in it, as the user left that. */
static void take_first_view(session *w, const settings *s, const char *model) {
    view_state v = view_from(s, keep_text(&w->texts, model));
    study_options *study = &v.asked.common.picture.study;
    /* With a number of frames the page shows just what `render` would. */
    if (study->inspect[0] != UNSET && !(w->in_page && s->common.timeline.frames != UNSET))
        study->overlays |= 1U << OVERLAY_INSPECTOR;
    settings usual = default_settings;
    usual.common.picture.study.overlays = study->overlays & TIMING_OVERLAYS;
    w->shown = w->before_tour = view_from(&usual, NULL);
    if (!s->common.load.scene) v.asked.window.tour = 0;
    show_view(w, &v);
    if (s->window.tour && !s->common.load.scene) go_to_tour_step(w, s->window.tour);
}

bool start_session(session *w, const settings *s, adj_error *f) {
    const common_options *common = &s->common;
    for (uint32_t i = 0; i < common->model_count; i++)
        add_to_list(&w->files, &w->texts, common->models[i]);
    drop_companions(&w->files);
    if (common->model_count && !w->files.count)
        return fail(f, "%s: there is no model in this folder", common->models[0]);
    const char *model = w->files.count ? w->files.paths[0] : NULL;
    picture_options first = {.view.should_cancel = should_cancel,
                             .machine = common->picture.machine};
    w->notice.verbose = s->window.verbose;
    w->notice.keeps_failures = w->display.unseen = w->in_page;
    w->speed = 1;
    if (!picture_start(&w->picture, &first, f)) return false;
    /* With no display to show progress on, a bad file is still the first thing to report. */
    if (!has_display() && !w->in_page &&
        !(picture_choose(&w->picture, &common->picture, f) &&
          (!model || picture_load(&w->picture, model, common->load, (adj_load_desc){0}, f))))
        return false;
    if (!display_open(&w->display, common->size, true, f) || !display_begin(&w->display, f))
        return false;
    SDL_SetHint(SDL_HINT_MOUSE_DOUBLE_CLICK_RADIUS, "4");
    follow_layout();
    take_first_view(w, s, model);
    w->turned_s = clock_s();
    return true;
}

void end_session(session *w) {
    cancel_loading(&w->loading);
    display_close(&w->display);
    picture_stop(&w->picture);
    close_exhibit(&w->shelved);
    free_text_pool(&w->texts);
    free(w->files.paths);
    free(w->panel.beneath.pixels);
    free(w->scaler.pixels);
    free_pixels(w->refiner.image.pixels);
    free_pixels(w->screenshot.pixels);
}
