#include "loading.h"

static void load(task *t, void *context) {
    loading *l = context;
    adj_load_desc how = {.on_progress = report_progress, .user = t, .threads = l->threads};
    open_content(l->from_file ? l->name : NULL, l->options, how, &l->result, &l->failure);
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
