#include "file_actions.h"

#include "showing.h"

ACTION(choose_file) {
    if (step) open_model(w, w->files.paths[w->files.current = which]);
    return on_or_off(w->view.model == w->files.paths[which]);
}

ACTION(step_file) {
    file_list *list = &w->files;
    if (step) list_neighbours(list, &w->texts);
    if (list->count < 2) return described("%s", step ? "there is no other" : "");
    choose_file(w, step, wrapped(list->current + step, list->count));
    return described("%d of %d", list->current + 1, list->count);
}

void start_file_list(session *w) { w->files.count = w->files.current = 0; }

void add_file(session *w, const char *path) {
    int before = w->files.count;
    adj_error f;
    add_to_list(&w->files, &w->texts, path);
    if (w->files.count > before) return;
    fail(&f, "%s: there is no model in this folder", path);
    say_failure(&w->notice, &f);
}

void open_file_list(session *w) {
    drop_companions(&w->files);
    if (w->files.count) choose_file(w, 1, 0);
}

void reload_file(session *w) {
    if (!w->files.count) return;
    const char *path = w->files.paths[w->files.current];
    if (path == w->shown.model && path == w->view.model)
        reload_model(w);
    else
        open_model(w, path);
}

double watch_file(session *w) {
    const exhibit *e = &w->picture.exhibit;
    if (!e->model || w->loading.under_way || w->view.model != w->shown.model || counts_frames(w))
        return INFINITY;
    if (clock_s() >= w->watch.due_s && has_changed_on_disk(&w->watch, e->facts, w->view.model))
        reload_model(w);
    return w->watch.due_s;
}
