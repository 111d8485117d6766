#include "session.h"

#include "keyboard.h"

void open_in_session(session *w, const char *path, const char *scene) {
    load_options options = w->load;
    options.scene = scene;
    if (has_exhibit(w)) options.gltf_scene = 0;
    start_loading(&w->loading, path, options, w->picture.options.machine.threads);
    w->stale = true;
}

/* What the command line said about the first scene does not hold for the next. */
static void forget_first_scene(session *w) {
    picture_options *o = &w->picture.options;
    o->view.animation = o->view.variant = NULL;
    o->view.shot = (adj_shot){.fov_deg = o->view.shot.fov_deg};
    o->view.clip_plane_count = 0;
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
    w->refiner.passes = 0;
    w->stale = true;
    if (first && w->picture.options.view.look.plain) return;
    const char *hint = !first                     ? ""
                       : goes_by_position(SDLK_h) ? ". F1 lists the keys."
                                                  : ". H lists the keys.";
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
    bool shown = l->result.facts && picture_show(&w->picture, l->result, &l->error);
    if (shown) introduce(w, first);
    if (!shown && !first) say_failure(&w->notice, &l->error);
    *f = l->error;
    return shown || !first;
}

/* The planes are left to follow the camera as they did. */
adj_shot *take_camera(session *w) {
    if (!w->steered) {
        const adj_shot *asked = &w->picture.options.view.shot;
        w->shot = w->picture.settled.shot;
        w->shot.camera = asked->camera;
        w->shot.near_plane = asked->near_plane;
        w->shot.far_plane = asked->far_plane;
        w->orbit_deg = 0;
    }
    w->steered = w->stale = true;
    w->refiner.passes = 0;
    w->touched_s = clock_s();
    return &w->shot;
}

handles handles_of(const session *w) {
    const set *s = w->picture.exhibit.set;
    return (handles){s ? s->handles : NULL,
                     &w->picture.settled.shot,
                     {(float)w->display.picture.width, (float)w->display.picture.height}};
}
