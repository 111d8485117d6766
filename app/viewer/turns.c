#include "turns.h"

#include "action_table.h"
#include "actions.h"
#include "input.h"
#include "options/parse.h"
#include "overlay/table.h"
#include "picking.h"

#define SETTLE_S 0.25     /* after the last touch, until a stand-in gives way to the true picture */
#define KEPT_FRAME_MS 40  /* from here on a still frame is worth copying */
#define SLOW_FRAME_S 0.15 /* from here on a frame gives way to a key */

static bool is_playing(const viewport *w) {
    return has_content(w) && !w->view.asked.window.paused && !w->is_loading && is_animated(w);
}

static bool is_moving(const viewport *w) {
    return is_playing(w) || clock_s() - w->touched_s < SETTLE_S;
}

static bool has_input(const host *h, bool of_pointer_too) {
    return h->has_input && h->has_input(of_pointer_too);
}

static bool should_cancel(void *user) {
    viewer *v = user;
    pacing *p = &v->pacing;
    bool is_spare_time =
        p->refiner.drawing || (p->is_settling && p->exact_ms > 1000 * SLOW_FRAME_S);
    double now_s = clock_s(), patience_s = is_spare_time ? 0.01 : SLOW_FRAME_S;
    if (now_s - p->frame_started_s < patience_s) return false;
    p->frame_started_s = now_s - patience_s + 0.01;
    return has_input(&v->host, is_spare_time);
}

/* With --frames each frame is refined whole, as in `render`. */
static moment present_moment(const viewer *v, bool hurried) {
    const view_state *shown = &v->contents.shown;
    bool omits_aids = are_aids_pending(&v->contents.chores, &v->port);
    return (moment){shown->time_s,
                    shown->orbit_deg,
                    shown->steered ? &shown->shot : NULL,
                    .omits_edges = omits_aids,
                    .omits_caps = omits_aids,
                    .hurries_probes = !counts_frames(&v->port),
                    .hurried = hurried && !counts_frames(&v->port)};
}

bool has_passes_left(const viewer *v) {
    const viewport *w = &v->port;
    return has_content(w) && !counts_frames(w) && !is_playing(w) && !w->is_loading &&
           v->pacing.refiner.iterations < iterations_wanted(&w->picture);
}

static void refine_view(viewer *v) {
    viewport *w = &v->port;
    refiner *r = &v->pacing.refiner;
    failure f = {0};
    v->pacing.frame_started_s = clock_s();
    if (refine_further(r, &w->picture, present_moment(v, false), w->image, &f)) {
        v->is_stale = can_show_refined(r, iterations_wanted(&w->picture), w->image);
    } else if (!has_input(&v->host, true)) {
        asked_look(w)->refine = 0;
        say_failure(&v->notice, &f);
    }
}

/* While the view moves, it may be drawn smaller and coarser, and without edges that are slow to
 * find. Returns whether it is. */
static bool choose_stand_in(viewer *v, moment *now) {
    const viewport *w = &v->port;
    const content *e = &w->picture.content;
    const picture_options *o = &w->picture.options;
    if (!is_moving(w) || v->wants_screenshot || counts_frames(w)) return false;
    bool keeps_size =
        shows_pixels(&w->picture) || o->debug.traversal || is_lesson(e) || o->view.look.scale > 0;
    bool is_coarser = is_large(e) && e->has_levels && lod_wanted(&w->picture) == 0;
    bool omits_edges = is_large(e) && w->picture.options.view.look.edges == ADJ_ON &&
                       v->pacing.exact_ms > 1000 * SLOW_FRAME_S;
    if (scales_automatically(w) && !keeps_size)
        now->scale = present_scale(&v->pacing.scale, w->image);
    now->lod_pixels = is_coarser ? 1 : 0;
    now->omits_edges |= omits_edges;
    return (now->scale > 0 && now->scale < 1) || is_coarser || omits_edges;
}

static void copy_pixels(adj_target to, adj_target from) {
    memcpy(to.pixels, from.pixels, 4 * (size_t)from.width * from.height);
}

static void keep_frame(pacing *p, adj_target frame) {
    free_pixels(p->kept.pixels);
    p->is_kept =
        allocate_target((int[]){(int)frame.width, (int)frame.height}, &p->kept, &(failure){0});
    if (p->is_kept) copy_pixels(p->kept, frame);
}

static bool show_earlier_frame(const pacing *p, viewport *w) {
    if (can_show_refined(&p->refiner, iterations_wanted(&w->picture), w->image))
        copy_pixels(w->image, p->refiner.image);
    else if (p->is_kept && p->kept.width == w->image.width && p->kept.height == w->image.height)
        copy_pixels(w->image, p->kept);
    else
        return false;
    return true;
}

/* A frame that gave way to the user is followed by a stand-in. Returns as draw_view() does. */
static bool recover_from_failure(viewer *v, const failure *f) {
    if (has_input(&v->host, v->pacing.is_settling) || !*f->error.text) {
        if (v->pacing.is_settling) v->port.touched_s = clock_s();
        return false;
    }
    if (drop_blamed_option(&v->contents, f)) return false;
    v->port.view.asked.window.paused = true;
    if (strcmp(v->notice.text, f->error.text) != 0) say_failure(&v->notice, f);
    return true;
}

bool draw_view(viewer *v) {
    viewport *w = &v->port;
    pacing *p = &v->pacing;
    if (show_earlier_frame(p, w)) return true;
    failure f = {0};
    moment now = present_moment(v, true);
    bool is_stand_in = choose_stand_in(v, &now);
    p->is_settling = p->shows_stand_in && !is_stand_in && !v->wants_screenshot;
    now.probe_fade = take_probe_fade(&v->indoors);
    p->refiner.iterations = 0;
    p->frame_started_s = clock_s();
    bool had_problem = problem_of(&w->picture.code);
    if (!draw_scene(&w->picture, now, w->image, &f)) return recover_from_failure(v, &f);
    if (!had_problem && problem_of(&w->picture.code)) report_failure(problem_of(&w->picture.code));
    if (keep_inspected_triangle(w)) return false;
    adapt_exposure(&v->indoors, w);
    p->shows_stand_in = is_stand_in;
    if (!is_stand_in) p->exact_ms = w->picture.frame_ms;
    if (now.scale > 0)
        adapt_scale(&p->scale, w->image, v->host.refresh_s, w->picture.frame_ms + p->presenting_ms);
    if (!is_stand_in && !is_playing(w) && !counts_frames(w) && w->picture.frame_ms > KEPT_FRAME_MS)
        keep_frame(p, w->image);
    return true;
}

/* With --frames, time goes by frame numbers, as in `render`; otherwise by the clock. */
static void move_time_on(viewport *w, const pacing *p, double elapsed_s) {
    const timeline *s = &w->view.asked.common.timeline;
    double step_s = s->frames == UNSET ? elapsed_s : p->frames_shown ? 1 / s->fps : 0;
    frame_history *h = &w->picture.history;
    double period_s = h->fps > 0 ? 0.9 / h->fps + 0.1 * elapsed_s : elapsed_s;
    h->fps = is_playing(w) && elapsed_s > 0 ? 1 / period_s : 0;
    if (!is_playing(w)) return;
    moment last = moment_of_frame(s, s->first_frame + p->frames_shown - 1);
    if (s->frames != UNSET && p->speed == 1 && w->view.time_s == last.time_s &&
        !w->view.steered) { /* to the last bit */
        moment next = moment_of_frame(s, s->first_frame + p->frames_shown);
        w->view.time_s = next.time_s;
        w->view.orbit_deg = next.orbit_deg;
        step_s = 0;
    }
    w->view.time_s += p->speed * step_s;
    w->view.orbit_deg += s->orbit_deg * s->fps * p->speed * step_s;
    redraw(w);
}

double watch_own_code(const viewer *v) {
    const source *sources = v->port.picture.code.sources;
    return sources[RASTERIZER_SOURCE].path || sources[SHADER_SOURCE].path ? clock_s() + 0.2
                                                                          : INFINITY;
}

double next_turn_s(const viewer *v) {
    const viewport *w = &v->port;
    double now_s = clock_s(), due_s = v->notice.text[0] ? v->notice.until_s : INFINITY;
    if (is_playing(w) || v->is_stale || w->has_changed || now_s - w->touched_s < 0.05 ||
        counts_frames(w) || has_passes_left(v) || is_travelling(v) ||
        (is_light_settling(&v->indoors, w) && !v->is_hidden))
        return 0;
    if (v->pacing.shows_stand_in) due_s = fmin(due_s, w->touched_s + SETTLE_S);
    const source *sources = w->picture.code.sources;
    if (sources[RASTERIZER_SOURCE].compiling.process || sources[SHADER_SOURCE].compiling.process)
        due_s = fmin(due_s, now_s + 0.05);
    if (has_chores(&v->contents.chores, w)) due_s = fmin(due_s, now_s + 0.1);
    return w->is_loading ? now_s + 0.05 : due_s;
}

static caption describe_size(const adj_model_facts *facts) {
    if (facts->triangles) return described("%s triangles", group_digits(facts->triangles).text);
    return described("%s %s", group_digits(facts->points + facts->lines).text,
                     facts->splats   ? "splats"
                     : facts->points ? "points"
                                     : "lines");
}

/* For content that has just been put on show. It gives way to a failure that is still unread. */
static void introduce(viewer *v) {
    viewport *w = &v->port;
    const content *e = &w->picture.content;
    const file_list *files = &v->contents.files;
    bool is_first = v->contents.shown_count == 1;
    if (v->host.set_title) v->host.set_title(v->host.user, e->facts->name);
    w->picture.history.count = 0;
    v->pacing.scale = (auto_scale){0};
    v->pacing.exact_ms = 0;
    v->indoors = (indoors){.is_out_of_date = true};
    if (!asked_debug(w)->distances.count) remove_mode(&v->modes, MODE_MEASURING);
    if (!asked_debug(w)->diameters.count) remove_mode(&v->modes, MODE_MEASURING_HOLES);
    if (tour_step_of(w) || (is_first && asked_look(w)->plain) ||
        (tells_of_failure(&v->notice) && (is_first || v->notice.unseen)))
        return;
    caption hint = NO_CAPTION, place = NO_CAPTION;
    if (files->count > 1 && files->paths[files->current] == w->view.model)
        place = described(" (%d of %d)", files->current + 1, files->count);
    if (is_first && !v->host.has_own_controls) {
        caption help = keys_of(v, find_action(v, "help")),
                tour = keys_of(v, find_action(v, "tour"));
        int first_key = (int)strcspn(help.text, ",");
        hint = *tour.text ? described(". %.*s lists the keys, and %.30s starts a tour.", first_key,
                                      help.text, tour.text)
                          : described(". %.*s lists the keys.", first_key, help.text);
    }
    if (e->builtin)
        say(&v->notice, "%s: %s%s", e->facts->name, e->builtin->summary, hint.text);
    else
        say(&v->notice, "%s%s: %s%s%s%s", e->facts->name, place.text, describe_size(e->facts).text,
            e->facts->warning_count ? "; " : "",
            e->facts->warning_count ? e->facts->warnings[0] : "", hint.text);
}

/* Returns whether there is progress to show, or a result. */
static bool follow_chores(viewer *v) {
    chores *c = &v->contents.chores;
    bool had_chores = has_chores(c, &v->port);
    tend_chores(c, &v->port, &v->host, &v->notice, clock_s() - v->port.touched_s < SETTLE_S);
    if (!is_user_waiting(c))
        remove_mode(&v->modes, MODE_WAITING);
    else if (!is_open(&v->modes, MODE_WAITING))
        raise_mode(&v->modes, MODE_WAITING);
    return had_chores != has_chores(c, &v->port);
}

static void follow_own_code(viewer *v) {
    for (source *s = v->port.picture.code.sources; s < v->port.picture.code.sources + SOURCE_KINDS;
         s++) {
        if (!follow_source(s)) continue;
        redraw(&v->port);
        if (*s->problem.error.text)
            report_failure(&s->problem);
        else
            say(&v->notice, "%s: compiled", s->path);
    }
}

/* Once for each model, when no other message is showing. */
static void warn_of_lamps(viewer *v) {
    picture *p = &v->port.picture;
    if (!has_content(&v->port) || !p->report.stats.unshadowed_lamps ||
        p->content.has_warned_of_lamps || v->notice.text[0])
        return;
    p->content.has_warned_of_lamps = true;
    say(&v->notice, "%s: %s", p->content.facts->name, describe_unshadowed_lamps(p).text);
}

bool advance_viewer(viewer *v, double due_s, failure *f) {
    viewport *w = &v->port;
    uint32_t shown_before = v->contents.shown_count;
    if (!follow_view(&v->contents, f)) return false;
    follow_modes_of_view(&v->modes, &w->view);
    if (v->contents.shown_count != shown_before) introduce(v);

    double now_s = clock_s(), elapsed_s = due_s > 0 ? 0 : fmin(now_s - v->pacing.turned_s, 1);
    v->pacing.turned_s = now_s;
    if (has_content(w) && !w->is_loading) travel(v, elapsed_s);
    follow_modes_of_view(&v->modes, &w->view);
    move_time_on(w, &v->pacing, elapsed_s);
    if (has_content(w) && !w->is_loading) v->contents.shown = w->view;

    v->is_stale |= follow_chores(v) || is_filling(w);
    if (!v->is_hidden)
        tend_indoors(&v->indoors, w, present_moment(v, false), is_moving(w), &v->host, &v->notice);
    bool has_expired = v->notice.text[0] && now_s >= v->notice.until_s;
    if (has_expired) v->notice.text[0] = 0;
    warn_of_lamps(v);
    follow_own_code(v);
    if (w->has_changed) {
        v->pacing.refiner.iterations = 0;
        v->pacing.is_kept = false;
    }
    v->is_stale |= w->has_changed || (due_s > 0 && now_s >= due_s) || has_expired ||
                   v->notice.unseen || w->is_loading;
    v->is_stale = (v->is_stale && !v->is_hidden) || counts_frames(w);
    w->has_changed = false;
    if (!v->is_stale && !v->wants_to_quit && has_passes_left(v) && !is_moving(w) &&
        !is_light_settling(&v->indoors, w))
        refine_view(v);
    return true;
}

void set_image(viewer *v, adj_target image, float density) {
    viewport *w = &v->port;
    v->is_stale |= image.pixels != w->image.pixels || image.width != w->image.width ||
                   image.height != w->image.height;
    w->image = image;
    w->density = density;
}

/* A link to a step of the tour has the step's view in it, as the user left that. */
static void take_first_view(viewer *v, const settings *s, const char *model) {
    view_state first = view_from(s, model);
    debug_options *debug = &first.asked.common.picture.debug;
    /* With a number of frames, a host with controls of its own shows just what `render` would. */
    if (debug->inspect[0] != UNSET &&
        !(v->host.has_own_controls && s->common.timeline.frames != UNSET))
        debug->overlays |= 1U << OVERLAY_INSPECTOR;
    settings usual = default_settings;
    usual.common.picture.debug.overlays = debug->overlays & overlays_of(TIMING_OVERLAY);
    v->contents.shown = v->contents.before_tour = view_from(&usual, NULL);
    if (!s->common.load.scene) first.asked.window.tour = 0;
    show_view(&v->port, &first);
    if (s->window.tour && !s->common.load.scene) go_to_tour_step(&v->contents, s->window.tour);
    follow_modes_of_view(&v->modes, &v->port.view);
}

bool start_viewer(viewer *v, const settings *s, const host *h, failure *f) {
    const common_options *common = &s->common;
    file_list *files = &v->contents.files;
    v->host = *h;
    list_actions(h, &v->actions);
    v->contents.port = &v->port;
    v->contents.notice = &v->notice;
    v->contents.host = &v->host;
    v->notice.verbose = s->window.verbose;
    v->notice.keeps_failures = h->forgives_mistakes;
    v->pacing = (pacing){.speed = 1, .turned_s = clock_s()};
    for (uint32_t i = 0; i < common->model_count; i++)
        add_to_list(files, &v->port.texts, common->models[i]);
    drop_companions(files);
    if (common->model_count && !files->count)
        return fail(f, "%s: there is no model in this folder", common->models[0]);
    take_first_view(v, s, files->count ? files->paths[0] : NULL);
    picture_options first = {.view = {.should_cancel = should_cancel, .cancel_user = v},
                             .rasterizer = common->picture.rasterizer,
                             .shader = common->picture.shader,
                             .machine = common->picture.machine};
    if (!picture_start(&v->port.picture, &first, f)) return false;
    if (problem_of(&v->port.picture.code)) report_failure(problem_of(&v->port.picture.code));
    return true;
}

void end_viewer(viewer *v) {
    close_contents(&v->contents);
    picture_stop(&v->port.picture);
    free_text_pool(&v->port.texts);
    free_pixels(v->pacing.refiner.image.pixels);
    free_pixels(v->pacing.kept.pixels);
}
