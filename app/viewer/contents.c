#include "contents.h"

#include "options/query.h"
#include "tour.h"

#include <stdlib.h>
#include <string.h>

static const char *wanted_name(const view_state *v) {
    const char *scene = v->asked.common.load.scene;
    return v->model ? v->model : scene ? scene : builtins[0]->name;
}

static bool have_same_content(const view_state *a, const view_state *b) {
    return !a->model == !b->model && !strcmp(wanted_name(a), wanted_name(b));
}

static void load_view(contents *c) {
    viewport *w = c->port;
    start_loading(&c->loading, w->view.model, w->view.asked.common.load,
                  w->picture.options.machine.threads, c->host->wake);
    w->is_loading = true;
}

void go_to_tour_step(contents *c, int step) {
    viewport *w = c->port;
    if (!tour_step_of(w)) c->before_tour = w->view;
    view_state v = c->before_tour;
    if (step) {
        settings asked;
        read_query(tour_steps[step - 1].query, &asked, &w->texts, &(failure){0});
        asked.window.tour = step;
        copy_options(&asked, &v.asked, "auto-scale frames text-size");
        v = view_from(&asked, NULL);
    }
    show_view(w, &v);
}

void open_model(contents *c, const char *path) {
    viewport *w = c->port;
    if (tour_step_of(w)) go_to_tour_step(c, 0);
    view_state v = w->view;
    change_content(&v, keep_text(&w->texts, path), NULL);
    if (v.asked.window.has_usual_overlays) /* the frame rate is for the built-in scenes */
        v.asked.common.picture.debug.overlays &= ~(1U << OVERLAY_STATS);
    v.asked.window.has_usual_overlays = false;
    show_view(w, &v);
    load_view(c);
}

void open_scene(contents *c, const char *scene) {
    viewport *w = c->port;
    if (tour_step_of(w)) go_to_tour_step(c, 0);
    view_state v = w->view;
    if (scene)
        change_content(&v, NULL, keep_text(&w->texts, scene));
    else if (c->kept_model.model && !v.model)
        take_content_of(&v, &c->kept_view);
    else if (c->shown.model && !v.model)
        take_content_of(&v, &c->shown);
    show_view(w, &v);
}

const char *own_model_name(const contents *c) {
    const content *e = c->port->picture.content.model ? &c->port->picture.content : &c->kept_model;
    return e->model ? e->facts->name : NULL;
}

void start_file_list(contents *c) {
    c->other_files.count = c->other_files.current = 0;
    c->may_restore_files = false;
}

void add_file(contents *c, const char *path) {
    int before = c->other_files.count;
    failure f;
    add_to_list(&c->other_files, &c->port->texts, path);
    if (c->other_files.count > before) return;
    fail(&f, "%s: there is no model in this folder", path);
    say_failure(c->notice, &f);
}

static void swap_file_lists(contents *c) {
    file_list files = c->files;
    c->files = c->other_files;
    c->other_files = files;
}

void open_file_list(contents *c) {
    drop_companions(&c->other_files);
    if (!c->other_files.count) return;
    swap_file_lists(c);
    c->may_restore_files = c->files.count == 1 && c->other_files.count;
    open_model(c, c->files.paths[0]);
}

/* The camera stays where it is, however the model has changed. */
static void reload_model(contents *c) {
    viewport *w = c->port;
    if (!asked_picture(w)->view.shot.camera) {
        take_camera(w);
        release_camera(w);
    }
    c->shown = w->view;
    load_view(c);
}

const missing_files *wanted_files(const contents *c) {
    return c->refused_lacks.count ? &c->refused_lacks : &c->shown_lacks;
}

static void read_again(contents *c, const char *model) {
    const char *path = keep_text(&c->port->texts, model);
    if (!*model || !path) return;
    if (path == c->shown.model && path == c->port->view.model) {
        reload_model(c);
    } else if (c->files.count && path == c->files.paths[c->files.current]) {
        open_model(c, path);
    } else {
        start_file_list(c);
        add_file(c, path);
        open_file_list(c);
    }
}

void reload_file(contents *c) { read_again(c, wanted_files(c)->model); }

static double watch_missing(contents *c, missing_files *m) {
    if (!m->count) return INFINITY;
    if (clock_s() >= m->due_s && has_any_arrived(m)) read_again(c, m->model);
    return m->due_s;
}

double watch_file(contents *c) {
    const viewport *w = c->port;
    const content *e = &w->picture.content;
    if (w->is_loading || w->view.model != c->shown.model || counts_frames(w)) return INFINITY;
    double due_s = watch_missing(c, &c->refused_lacks);
    if (!e->model || w->is_loading) return due_s;
    if (clock_s() >= c->watch.due_s && has_changed_on_disk(&c->watch, e->facts, w->view.model))
        reload_model(c);
    else
        due_s = fmin(due_s, watch_missing(c, &c->shown_lacks));
    return fmin(due_s, c->watch.due_s);
}

bool drop_blamed_option(contents *c, const failure *f) {
    if (!forget_blamed_option(&c->port->view.asked, f)) return false;
    make_options_agree(&c->port->view.asked, &(failure){0});
    say_failure(c->notice, f);
    redraw(c->port);
    return true;
}

/* Until something has been shown, a mistake sends the user back to the command line. */
static bool is_mistake_fatal(const contents *c) {
    return !c->shown_count && !c->host->forgives_mistakes;
}

/* Only the environment can be refused here. */
static bool hand_over_options(contents *c, failure *f) {
    viewport *w = c->port;
    picture_options wanted = *asked_picture(w);
    wanted.view.should_cancel = w->picture.options.view.should_cancel;
    wanted.view.cancel_user = w->picture.options.view.cancel_user;
    if (picture_choose(&w->picture, &wanted, f)) return true;
    if (is_mistake_fatal(c)) return false;
    say_failure(c->notice, f);
    asked_picture(w)->environment = wanted.environment = NULL;
    return picture_choose(&w->picture, &wanted, f);
}

static bool put_on_show(contents *c, content e, failure *f) {
    picture *p = &c->port->picture;
    stop_chores(&c->chores, c->port);
    if (e.model || p->content.model) close_content(&c->kept_model);
    if (p->content.model && !e.model) {
        c->kept_model = p->content;
        c->kept_view = c->shown;
        p->content = (content){0};
    }
    if (!hand_over_options(c, f)) {
        close_content(&e);
        return false;
    }
    bool suits = picture_show(p, e, f);
    if (!suits && is_mistake_fatal(c)) return false;
    if (!suits) drop_blamed_option(c, f);
    c->shown = c->port->view;
    c->shown_count++;
    redraw(c->port);
    return true;
}

static bool take_what_loaded(contents *c, failure *f) {
    viewport *w = c->port;
    loading *l = &c->loading;
    if (c->may_restore_files && !l->result.facts) swap_file_lists(c);
    c->may_restore_files = false;
    c->refused_lacks.count = 0;
    if (l->from_file) *(l->result.facts ? &c->shown_lacks : &c->refused_lacks) = l->missing;
    if (l->result.facts) {
        tell_warnings(&l->result, l->name);
        if (l->from_file) start_watch(&c->watch, l->result.facts, l->name, l->stamp);
        return put_on_show(c, l->result, f);
    }
    *f = l->failure;
    bool tries_next = !has_content(w) && c->files.current + 1 < c->files.count;
    if (is_mistake_fatal(c) && !tries_next) return false;
    say_failure(c->notice, f);
    if (tries_next) {
        w->view.model = c->files.paths[++c->files.current];
        return true;
    }
    view_state v = w->view;
    take_content_of(&v, &c->shown);
    show_view(w, c->shown.asked.window.tour ? &c->shown : &v);
    return has_content(w) || strcmp(l->name, builtins[0]->name) != 0;
}

bool follow_view(contents *c, failure *f) {
    viewport *w = c->port;
    loading *l = &c->loading;
    const view_state *v = &w->view;
    if (l->from_file != (v->model != NULL) || strcmp(l->name, wanted_name(v)) != 0)
        cancel_loading(l);
    w->is_loading = l->task.is_under_way;
    if (!w->is_loading && !(has_content(w) && have_same_content(v, &c->shown))) {
        if (c->kept_model.model && have_same_content(v, &c->kept_view)) {
            content model = c->kept_model;
            c->kept_model = (content){0};
            return put_on_show(c, model, f) && hand_over_options(c, f);
        }
        load_view(c);
    }
    bool has_loaded = finish_task(&l->task);
    w->is_loading = l->task.is_under_way;
    if (has_loaded && !take_what_loaded(c, f)) return false;
    if (w->is_loading || !has_content(w)) return true;
    c->shown = w->view;
    return hand_over_options(c, f);
}

void close_contents(contents *c) {
    stop_chores(&c->chores, c->port);
    cancel_loading(&c->loading);
    close_content(&c->kept_model);
    free(c->files.paths);
    free(c->other_files.paths);
}
