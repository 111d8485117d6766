#include "controls.h"

#include "actions.h"
#include "picking.h"
#include "showing.h"

static void set_overlay(session *w, const char *change) {
    for (overlay_id id = 0; id < OVERLAY_COUNT; id++)
        if (*change && !strcmp(change + 1, overlay_names[id]) &&
            shows(asked_study(w)->overlays, id) != (*change == '+'))
            toggle_overlay(w, 1, (int)id);
}

static bool set_inspected_pixel(session *w, const char *value, adj_error *f) {
    view_state typed = w->view;
    if (!*value) close_inspection(w);
    if (!*value || !set_named_option(&typed.asked, "inspect", value, &w->texts, f)) return !*value;
    inspect_pixel(w, typed.asked.common.picture.study.inspect[0],
                  typed.asked.common.picture.study.inspect[1], false);
    return true;
}

static bool set_option_of_view(session *w, const char *name, const char *value, adj_error *f) {
    if (!*value) forget_option(&w->view.asked, name);
    if (*value && !set_named_option(&w->view.asked, name, value, &w->texts, f)) return false;
    if (!strcmp(name, "step") && *value) set_paused(w, true);
    if (!strcmp(name, "refine"))
        say(&w->notice, "%s",
            asked_look(w)->refine && needs_plain_frame(asked_study(w))
                ? "refining is " REFINING_WAITS
                : "");
    return true;
}

void set_control(session *w, const char *name, const char *value) {
    adj_error f;
    bool taken = true;
    forget_option(&w->view.asked, "frames");
    w->gesture.has_pointer = w->gesture.has_anchor = false;
    w->notice.text[0] = 0;
    if (!strcmp(name, "scene"))
        open_scene(w, *value ? value : NULL);
    else if (!strcmp(name, "overlay"))
        set_overlay(w, value);
    else if (!strcmp(name, "zoom"))
        set_zoom(w, SDL_atoi(value));
    else if (!strcmp(name, "inspect"))
        taken = set_inspected_pixel(w, value, &f);
    else
        taken = set_option_of_view(w, name, value, &f);
    make_options_agree(&w->view.asked, &(adj_error){0});
    if (!taken) say_failure(&w->notice, &f);
    redraw(w);
}
