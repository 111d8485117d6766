#include "showing.h"

#include "keyboard.h"
#include "options/query.h"
#include "tour.h"

static const char *wanted_name(const view_state *v) {
    return v->model                     ? v->model
           : v->asked.common.load.scene ? v->asked.common.load.scene
                                        : builtins[0]->name;
}

static bool have_same_exhibit(const view_state *a, const view_state *b) {
    return !a->model == !b->model && !strcmp(wanted_name(a), wanted_name(b));
}

void go_to_tour_step(session *w, int step) {
    if (!tour_step_of(w)) w->before_tour = w->view;
    view_state v = w->before_tour;
    if (step) {
        settings asked;
        read_query(tour_steps[step - 1].query, &asked, &w->texts, &(adj_error){0});
        asked.window.tour = step;
        copy_options(&asked, &v.asked, "auto-scale frames");
        v = view_from(&asked, NULL);
    }
    show_view(w, &v);
}

void open_model(session *w, const char *path) {
    if (tour_step_of(w)) go_to_tour_step(w, 0);
    view_state v = w->view;
    change_exhibit(&v, keep_text(&w->texts, path), NULL);
    if (v.asked.window.has_usual_overlays) /* the frame rate is for the built-in scenes */
        v.asked.common.picture.study.overlays &= ~(1U << OVERLAY_STATS);
    v.asked.window.has_usual_overlays = false;
    show_view(w, &v);
    start_loading(&w->loading, path, v.asked.common.load, w->picture.options.machine.threads);
}

void reload_model(session *w) {
    if (!asked_picture(w)->view.shot.camera) {
        take_camera(w);
        release_camera(w);
    }
    w->shown = w->view;
    start_loading(&w->loading, w->view.model, w->view.asked.common.load,
                  w->picture.options.machine.threads);
}

void open_scene(session *w, const char *scene) {
    if (tour_step_of(w)) go_to_tour_step(w, 0);
    view_state v = w->view;
    if (scene)
        change_exhibit(&v, NULL, keep_text(&w->texts, scene));
    else if (w->shelved.model && !v.model)
        take_exhibit_of(&v, &w->shelved_view);
    else if (w->shown.model && !v.model)
        take_exhibit_of(&v, &w->shown);
    show_view(w, &v);
}

const char *own_model_name(const session *w) {
    const exhibit *e = w->picture.exhibit.model ? &w->picture.exhibit : &w->shelved;
    return e->model ? e->facts->name : NULL;
}

static void introduce(session *w, bool first) {
    const exhibit *e = &w->picture.exhibit;
    const adj_model_facts *facts = e->facts;
    char title[300];
    snprintf(title, sizeof title, "%s - Adjugate", facts->name);
    SDL_SetWindowTitle(w->display.window, title);
    w->picture.history.count = 0;
    w->scaler.eighths_off = w->scaler.count = 0;
    redraw(w);
    if (tour_step_of(w) || (first && (asked_look(w)->plain || tells_of_failure(&w->notice))))
        return;
    char hint[128] = "", place[32] = "";
    if (w->files.count > 1 && w->files.paths[w->files.current] == w->view.model)
        snprintf(place, sizeof place, " (%d of %d)", w->files.current + 1, w->files.count);
    if (first && !w->in_page)
        snprintf(hint, sizeof hint, ". %s lists the keys, and %s starts a tour.",
                 goes_by_position(SDLK_h) ? "F1" : "H",
                 goes_by_position(SDLK_w) ? name_at_position(SDLK_w).text : "W");
    if (e->builtin)
        say(&w->notice, "%s: %s%s", facts->name, e->builtin->summary, hint);
    else
        say(&w->notice, "%s%s: %s %s%s%s%s", facts->name, place,
            group_digits(facts->triangles ? facts->triangles : facts->points + facts->lines).text,
            facts->triangles ? "triangles"
            : facts->splats  ? "splats"
            : facts->points  ? "points"
                             : "lines",
            facts->warning_count ? "; " : "", facts->warning_count ? facts->warnings[0] : "", hint);
}

bool drop_blamed_option(session *w, const adj_error *f) {
    if (!forget_blamed_option(&w->view.asked, f)) return false;
    make_options_agree(&w->view.asked, &(adj_error){0});
    say_failure(&w->notice, f);
    redraw(w);
    return true;
}

/* Only the environment can be refused here. */
static bool hand_over_options(session *w, adj_error *f) {
    picture_options wanted = *asked_picture(w);
    wanted.view.should_cancel = w->picture.options.view.should_cancel;
    wanted.view.cancel_user = w;
    if (picture_choose(&w->picture, &wanted, f)) return true;
    if (!has_exhibit(w) && !w->in_page) return false;
    say_failure(&w->notice, f);
    asked_picture(w)->environment = wanted.environment = NULL;
    return picture_choose(&w->picture, &wanted, f);
}

/* The page has no command line to send the user back to, so it forgives a wrong option at the start
 * too. */
static bool put_on_show(session *w, exhibit e, adj_error *f) {
    picture *p = &w->picture;
    bool first = !has_exhibit(w);
    if (e.model || p->exhibit.model) close_exhibit(&w->shelved);
    if (p->exhibit.model && !e.model) {
        w->shelved = p->exhibit;
        w->shelved_view = w->shown;
        p->exhibit = (exhibit){0};
    }
    if (!hand_over_options(w, f)) {
        close_exhibit(&e);
        return false;
    }
    bool suits = picture_show(p, e, f);
    if (!suits && first && !w->in_page) return false;
    introduce(w, first);
    if (!suits) drop_blamed_option(w, f);
    w->shown = w->view;
    return true;
}

static bool take_what_loaded(session *w, adj_error *f) {
    loading *l = &w->loading;
    if (l->result.facts) {
        tell_warnings(&l->result, l->name);
        if (l->from_file) start_watch(&w->watch, l->result.facts, l->name, l->stamp);
        return put_on_show(w, l->result, f);
    }
    *f = l->error;
    bool tries_next = !has_exhibit(w) && w->files.current + 1 < w->files.count;
    if (!has_exhibit(w) && !w->in_page && !tries_next) return false;
    say_failure(&w->notice, f);
    if (tries_next) {
        w->view.model = w->files.paths[++w->files.current];
        return true;
    }
    view_state v = w->view;
    take_exhibit_of(&v, &w->shown);
    show_view(w, w->shown.asked.window.tour ? &w->shown : &v);
    return has_exhibit(w) || strcmp(l->name, builtins[0]->name) != 0;
}

bool follow_view(session *w, adj_error *f) {
    loading *l = &w->loading;
    const view_state *v = &w->view;
    if (l->under_way &&
        (l->from_file != (v->model != NULL) || strcmp(l->name, wanted_name(v)) != 0))
        cancel_loading(l);
    if (!l->under_way && !(has_exhibit(w) && have_same_exhibit(v, &w->shown))) {
        if (w->shelved.model && have_same_exhibit(v, &w->shelved_view)) {
            exhibit model = w->shelved;
            w->shelved = (exhibit){0};
            return put_on_show(w, model, f) && hand_over_options(w, f);
        }
        start_loading(l, v->model, v->asked.common.load, w->picture.options.machine.threads);
    }
    if (finish_loading(l) && !take_what_loaded(w, f)) return false;
    if (l->under_way || !has_exhibit(w)) return true;
    w->shown = w->view;
    return hand_over_options(w, f);
}
