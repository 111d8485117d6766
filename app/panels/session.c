#include "session.h"

#include "gizmo.h"
#include "grips.h"
#include "guides.h"
#include "overlay/draw.h"
#include "viewer/actions.h"
#include "viewer/behaviours.h"
#include "viewer/input.h"
#include "waiting.h"

#include <stdlib.h>

void end_session(session *s) {
    end_viewer(&s->viewer);
    free(s->panel.beneath.pixels);
}

static bool give_to_gizmo(session *s, const event *e) {
    viewer *v = &s->viewer;
    adj_side side =
        is_click(v, e) ? side_at(&v->port.picture.report, s->gizmo, e->x, e->y) : ADJ_SIDE_DEFAULT;
    if (!side) return false;
    set_action(v, &(action){.label = "", .does = &look_from_side, .which = (int)side}, 1);
    say(&v->notice, "view: %s", side_names[side - ADJ_SIDE_FRONT]);
    return true;
}

void handle_event(session *s, const event *e) {
    pointer_motion motion;
    follow_input(&s->viewer, e, &motion);
    if (!give_to_panel(&s->panel, &s->viewer, e) && !give_to_gizmo(s, e))
        act_on_input(&s->viewer, e, &motion);
}

/* The panel and the axes. */
static bool shows_controls(const viewer *v) {
    return is_on(v->port.view.asked.window.panel, !counts_frames(&v->port)) &&
           !v->host.has_own_controls && !is_open(&v->modes, MODE_HELP) && !tour_step_of(&v->port) &&
           !v->wants_screenshot;
}

static bool shows_tour(const viewer *v) {
    return tour_step_of(&v->port) && !v->host.has_own_controls && !is_open(&v->modes, MODE_HELP) &&
           !v->wants_screenshot;
}

static void save_screenshot(viewer *v) {
    caption message = NO_CAPTION;
    failure f = {0};
    if (!v->host.save_picture(v->host.user, v->port.image, &v->port.picture.settled.look, &message,
                              &f))
        say_failure(&v->notice, &f);
    else if (*message.text)
        say(&v->notice, "%s", message.text);
    v->wants_screenshot = false;
}

/* A screenshot has the overlays, and none of the viewer's own panels. */
static canvas draw_over_view(session *s) {
    viewer *v = &s->viewer;
    viewport *w = &v->port;
    picture *p = &w->picture;
    place_panel(&s->panel, v, shows_controls(v));
    p->reserved.count = 0;
    if (s->panel.box.width) p->reserved.boxes[p->reserved.count++] = s->panel.box;
    if (shows_tour(v)) p->reserved.boxes[p->reserved.count++] = box_of_tour(v);
    canvas c = draw_overlays(p, w->image, false);
    if (v->wants_screenshot) {
        save_screenshot(v);
        place_panel(&s->panel, v, shows_controls(v));
    }
    if (!v->host.has_own_controls || !counts_frames(w)) draw_handles(handles_of(w), &c);
    if (!counts_frames(w)) draw_section(w, &c);
    bool has_gizmo = shows_controls(v) && !is_measuring(&v->modes) && p->content.model &&
                     !p->report.wanted.shown_pass && !p->report.squares;
    s->gizmo = has_gizmo ? draw_gizmo(&p->report, &c) : (rect){0};
    if (shows_tour(v)) draw_tour(v);
    draw_timings(&c, &p->report);
    if (is_open(&v->modes, MODE_HELP) && !v->host.has_own_help) draw_help(v, &c);
    draw_side_panel(&s->panel, v);
    return c;
}

/* It stays in view until the file is put right. */
static void draw_code_problem(const own_code *code, const canvas *c) {
    for (const source *s = code->sources; s < code->sources + SOURCE_KINDS; s++) {
        if (!*s->problem.error.text) continue;
        char text[sizeof s->problem.error.text + 80];
        snprintf(text, sizeof text, "%s. Until it is saved again, %s.", s->problem.error.text,
                 s->good.exists ? "the last good version runs" : "the renderer does without it");
        draw_notice(c, text, VERMILION, (anchor){0.5f, 0});
    }
}

/* False if it is to be drawn again, without being shown. */
static bool draw_session(session *s) {
    viewer *v = &s->viewer;
    viewport *w = &v->port;
    if (has_content(w) && !draw_view(v)) return false;
    canvas c = has_content(w) ? draw_over_view(s) : canvas_on(w->image, w->picture.typeface);
    if (!has_content(w)) fill_rect(&c, c.clip, NIGHT);
    draw_chores(&v->contents.chores, &c);
    if (is_filling(w)) draw_filling(w->picture.lighting.probes.filled, &c);
    draw_code_problem(&w->picture.code, &c);
    if (w->is_loading) draw_loading(&v->contents.loading, &c);
    if (v->notice.text[0] && !v->host.has_own_controls)
        draw_notice(&c, v->notice.text, v->notice.swatch, (anchor){0.5f, 1});
    else if (v->pacing.refiner.iterations && has_passes_left(v))
        draw_refining(&v->pacing.refiner, iterations_wanted(&w->picture), &c);
    v->is_stale = v->notice.unseen = false;
    v->pacing.frames_shown += has_content(w);
    return true;
}

/* A picture that is not to be drawn again is copied there. */
static bool move_to_next_pixels(viewer *v, failure *f) {
    adj_target *image = &v->port.image;
    void *next = v->host.next_pixels(v->host.user);
    if (!next) return fail(f, "out of memory for the window's picture");
    if (!v->is_stale && next != image->pixels && image->pixels)
        memcpy(next, image->pixels, 4 * (size_t)image->width * image->height);
    image->pixels = next;
    return true;
}

turn_result take_turn(session *s, double due_s, failure *f) {
    viewer *v = &s->viewer;
    if (!advance_viewer(v, due_s, f)) return TURN_FAILED;
    if (v->wants_to_quit || (!v->is_stale && !s->panel.needs_repainting)) return TURN_IDLE;
    if (v->host.next_pixels && !move_to_next_pixels(v, f)) return TURN_FAILED;
    if (v->is_stale) return draw_session(s) ? TURN_DREW : TURN_IDLE;
    repaint_side_panel(&s->panel, v);
    return TURN_DREW;
}
