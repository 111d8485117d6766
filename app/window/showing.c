#include "showing.h"

#include "keyboard.h"
#include "options/parse.h"
#include "tour.h"

void open_in_session(session *w, const char *path, const char *scene) {
    load_options options = w->load;
    options.scene = scene;
    if (has_exhibit(w)) options.gltf_scene = 0;
    start_loading(&w->loading, path, options, w->picture.options.machine.threads);
    w->stale = true;
    w->query_waits = false;
    if (path && has_exhibit(w)) w->tour = 0;
}

bool take_options(session *w, const common_options *s, const window_options *options,
                  adj_error *f) {
    picture_options wanted = s->picture;
    wanted.view.should_cancel = w->picture.options.view.should_cancel;
    wanted.view.cancel_user = w;
    /* With a number of frames the page shows just what `render` would. */
    if (wanted.study.inspect[0] != UNSET && !(w->in_page && s->timeline.frames != UNSET))
        wanted.study.overlays |= 1U << OVERLAY_INSPECTOR;
    if (!picture_choose(&w->picture, &wanted, f)) return false;
    moment first = moment_of_frame(&s->timeline, s->timeline.first_frame);
    w->timeline = s->timeline;
    w->time_s = first.time_s;
    w->orbit_deg = first.orbit_deg;
    w->frames_shown = 0;
    w->auto_scale =
        is_on(options->auto_scale, !wanted.view.look.plain && s->timeline.frames == UNSET);
    w->paused = options->paused;
    w->tour = options->tour;
    w->steered = w->dragging_handle = false;
    w->refiner.iterations = 0;
    w->stale = true;
    return true;
}

static void take_waiting_query(session *w) {
    const settings *s = &w->queries[!w->query_shown].settings;
    adj_error f;
    w->query_waits = false;
    if (take_options(w, &s->common, &s->window, &f))
        w->query_shown = !w->query_shown;
    else
        say_failure(&w->notice, &f);
}

void show_query(session *w, const char *text) {
    query *q = &w->queries[!w->query_shown];
    const exhibit *e = &w->picture.exhibit;
    adj_error f;
    w->query_waits = false;
    const builtin *b =
        parse_query(text, q, &f) ? find_builtin(q->settings.common.load.scene, &f) : NULL;
    if (!b) {
        say_failure(&w->notice, &f);
    } else if (b == e->builtin || (e->model && !q->settings.common.load.scene)) {
        cancel_loading(&w->loading);
        take_waiting_query(w);
    } else {
        open_in_session(w, NULL, b->name);
        w->query_waits = true;
    }
}

settings present_settings(const session *w) {
    const picture *p = &w->picture;
    settings s = default_settings;
    picture_options *o = &s.common.picture;
    *o = p->options;
    s.common.load.scene = p->exhibit.builtin ? p->exhibit.builtin->name : NULL;
    s.common.timeline = w->timeline;
    if (w->timeline.frames == UNSET) {
        s.common.timeline.start_s = round(w->time_s * 1000) / 1000;
        s.common.timeline.first_frame = 0;
    }
    s.window = (window_options){
        w->auto_scale || o->view.look.plain || w->timeline.frames != UNSET ? ADJ_DEFAULT : ADJ_OFF,
        .paused = w->paused, .tour = w->tour};
    o->machine = (adj_renderer_desc){0};
    o->environment = p->surroundings == UNSET ? NULL
                     : p->surroundings == SURROUNDINGS_FROM_FILE
                         ? p->file_path
                         : surroundings_names[p->surroundings];
    if (w->steered) o->view.shot = w->shot;
    if (o->study.inspect[0] == UNSET) o->study.overlays &= ~(1U << OVERLAY_INSPECTOR);
    const vec3 *corners = (const vec3 *)handles_of(w).corners;
    o->has_corners = corners != NULL;
    for (int i = 0; i < 9 && corners; i++) o->corners[i / 3][i % 3] = corners[i / 3][i % 3];
    return s;
}

void go_to_tour_step(session *w, int step) {
    w->tour = step;
    w->stale = true;
    if (!step) {
        w->queries[!w->query_shown].settings.window.tour = 0;
        return;
    }
    const tour_step *t = &tour_steps[step - 1];
    int width = (int)w->display.picture.width, height = (int)w->display.picture.height;
    char text[QUERY_SIZE];
    int length = snprintf(text, sizeof text, "%s&tour=%d", t->query, step);
    if (t->inspects)
        snprintf(text + length, sizeof text - (size_t)length, "&size=%dx%d&inspect=%d,%d", width,
                 height, SDL_clamp(width / 2 + (int)(t->pixel[0] * (float)height), 0, width - 1),
                 height / 2 + (int)(t->pixel[1] * (float)height));
    show_query(w, text);
}

/* What the command line said about the first scene does not hold for the next. */
static void forget_first_scene(session *w) {
    picture_options *o = &w->picture.options;
    o->view.animation = o->view.variant = NULL;
    o->view.shot = (adj_shot){.fov_deg = o->view.shot.fov_deg};
    o->view.clip_plane_count = 0;
    o->has_corners = false;
    o->study.step = o->study.inspect[0] = UNSET;
    w->time_s = w->orbit_deg = 0;
    w->steered = w->flying = w->dragging_handle = false;
}

static void introduce(session *w, bool first) {
    const exhibit *e = &w->picture.exhibit;
    const adj_model_facts *facts = e->facts;
    char title[300];
    snprintf(title, sizeof title, "%s - Adjugate", facts->name);
    SDL_SetWindowTitle(w->display.window, title);
    tell_warnings(e, w->loading.name);
    w->picture.history.count = 0;
    w->scaler.eighths_off = w->scaler.count = 0;
    w->refiner.iterations = 0;
    w->stale = true;
    if (w->tour || (first && w->picture.options.view.look.plain)) return;
    char hint[128] = "";
    if (first && !w->in_page)
        snprintf(hint, sizeof hint, ". %s lists the keys, and %s starts a tour.",
                 goes_by_position(SDLK_h) ? "F1" : "H",
                 goes_by_position(SDLK_w) ? name_at_position(SDLK_w).text : "W");
    if (e->builtin)
        say(&w->notice, "%s: %s%s", facts->name, e->builtin->summary, hint);
    else
        say(&w->notice, "%s: %s %s%s%s%s", facts->name,
            group_digits(facts->triangles ? facts->triangles : facts->points + facts->lines).text,
            facts->triangles ? "triangles"
            : facts->points  ? "points"
                             : "lines",
            facts->warning_count ? "; " : "", facts->warning_count ? facts->warnings[0] : "", hint);
}

bool show_what_loaded(session *w, adj_error *f) {
    loading *l = &w->loading;
    if (!finish_loading(l)) return true;
    bool first = !has_exhibit(w);
    if (l->result.facts && !first) forget_first_scene(w);
    if (l->result.facts && !first && !w->query_waits) w->tour = 0;
    bool shown = l->result.facts && picture_show(&w->picture, l->result, &l->error);
    if (shown && w->query_waits) take_waiting_query(w);
    if (shown) introduce(w, first);
    if (!shown && !first) say_failure(&w->notice, &l->error);
    *f = l->error;
    return shown || !first;
}
