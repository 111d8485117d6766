#include "loading.h"

static bool on_progress(void *user, float share) {
    return report_progress(&((loading *)user)->task, share);
}
static void on_missing(void *user, const char *name) {
    note_missing(&((loading *)user)->missing, name);
}

static void load(task *t, void *context) {
    (void)t;
    loading *l = context;
    adj_load_desc how = {
        .on_progress = on_progress, .user = l, .threads = l->threads, .on_missing = on_missing};
    open_content(l->from_file ? l->name : NULL, l->options, how, &l->result, &l->failure);
    memcpy(l->missing.model, l->name, sizeof l->name);
    start_waiting(&l->missing);
}

void cancel_loading(loading *l) {
    if (!l->task.is_under_way) return;
    cancel_task(&l->task);
    close_content(&l->result);
}

void start_loading(loading *l, const char *path, load_options options, uint32_t threads,
                   void (*wake)(void)) {
    cancel_loading(l);
    *l = (loading){.from_file = path != NULL, .options = options, .threads = threads};
    snprintf(l->name, sizeof l->name, "%s",
             path            ? path
             : options.scene ? options.scene
                             : builtins[0]->name);
    if (path) l->stamp = file_stamp(path);
    start_task(&l->task, load, l, wake != NULL, wake);
}
