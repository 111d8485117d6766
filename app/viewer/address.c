#include "address.h"

#include "options/parse.h"
#include "overlay/table.h"

#include <string.h>

bool read_address(const char *address, int width, int height, settings *s, text_pool *texts,
                  failure *f) {
    failure mistake = {0};
    read_query(address, s, texts, f);
    debug_options *debug = &s->common.picture.debug;
    s->common.size[0] = width;
    s->common.size[1] = height;
    if (!find_builtin(s->common.load.scene, &mistake)) {
        add_mistake(f, &mistake);
        forget_option(s, "scene");
    }
    if (!adj_isa_supported(s->common.picture.machine.isa)) forget_option(s, "isa");
    if (debug->picked_at[0] == UNSET) *debug = debug_options_at_size(*debug, width, height);
    if (!make_options_agree(s, &mistake)) add_mistake(f, &mistake);
    return !*f->error.text;
}

void write_address(const viewport *w, char out[QUERY_SIZE]) {
    view_state v = w->view;
    if (v.model) change_content(&v, NULL, NULL);
    settings s = settings_of(&v, &w->picture.settled.shot);
    const char *scene = s.common.load.scene;
    copy_options(&s, &default_settings, s.window.paused || counts_frames(w) ? "size" : "size time");
    copy_options(&s, &default_settings, "threads isa");
    if (scene && !strcmp(scene, builtins[0]->name) && !s.window.tour) forget_option(&s, "scene");
    format_query(&s, out);
}

void write_command(const viewport *w, bool without_folder, char out[QUERY_SIZE]) {
    view_state v = w->view;
    v.asked.window.paused = true;
    settings s = settings_of(&v, &w->picture.settled.shot);
    copy_options(&s, &default_settings,
                 "paused panel tour walk terminal verbose auto-scale threads isa frames");
    s.common.picture.debug.overlays &= ~overlays_of(TIMING_OVERLAY);
    adapt_look(&w->picture.adapted, &s.common.picture.view.look);
    s.common.size[0] = (int)w->image.width;
    s.common.size[1] = (int)w->image.height;
    format_command(&s, v.model && without_folder ? base_name(v.model) : v.model, out);
}
