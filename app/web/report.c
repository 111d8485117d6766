#include "report.h"

#include "base/statistics.h"
#include "options/table.h"
#include "window/actions.h"
#include "window/address.h"
#include "window/bindings.h"
#include "window/gizmo.h"
#include "window/loop.h"
#include "window/menu.h"
#include "window/showing.h"
#include "window/tour.h"

static json_t *list_of(const char *const *names) {
    json_t *list = json_array();
    while (*names) json_array_append_new(list, json_string(*names++));
    return list;
}

/* By what each does. */
static json_t *describe_keys(void) {
    json_t *keys = json_object();
    for (const binding *b = bindings; b->what; b++) {
        if (!b->act || b->not_in_page) continue;
        state overlay =
            described("%s overlay", b->act == toggle_overlay ? overlay_names[b->which] : "");
        json_object_set_new(
            keys, b->act == toggle_overlay ? overlay.text : b->what,
            json_stringn(b->label, b->also ? strcspn(b->label, ",") : strlen(b->label)));
    }
    return keys;
}

json_t *describe_catalogue(void) {
    json_t *choices = json_pack("{so}", "environment", list_of(surroundings_names)),
           *scenes = json_array(), *tour = json_array();
    option_walk walk = {.row = options};
    for (const option *o; (o = next_option(&walk));)
        if (o->choices) json_object_set_new(choices, o->name + 2, list_of(o->choices));
    for (const builtin *const *b = builtins; *b; b++)
        json_array_append_new(scenes, json_pack("{sssssb}", "name", (*b)->name, "summary",
                                                (*b)->summary, "heavy", (*b)->kind == BENCHMARK));
    for (const tour_step *t = tour_steps; t < tour_steps + TOUR_STEPS; t++)
        json_array_append_new(tour, json_pack("{ssssssss}", "title", t->title, "text", t->text,
                                              "invitation", t->invitation, "key",
                                              SDL_GetKeyName(t->key)));
    json_t *formats = json_array();
    for (uint32_t i = 0; adj_model_format_at(i); i++)
        json_array_append_new(formats, json_string(adj_model_format_at(i)->extensions));
    return json_pack("{sososososo}", "choices", choices, "scenes", scenes, "tour", tour, "formats",
                     formats, "keys", describe_keys());
}

/* `shown` has the defaults decided, for the controls. */
static json_t *describe_view(session *w) {
    char address[QUERY_SIZE], shown[QUERY_SIZE];
    const picture *p = &w->picture;
    write_address(w, address);
    settings s = w->view.asked;
    picture_options *o = &s.common.picture;
    s.common.load.scene = p->exhibit.builtin ? p->exhibit.builtin->name : NULL;
    o->study =
        study_at_size(o->study, (int)w->display.picture.width, (int)w->display.picture.height);
    o->view.look = p->settled.look;
    o->view.look.refine = asked_look(w)->refine;
    if (!o->environment) o->environment = surroundings_names[p->settled.look.surroundings];
    format_query(&s, shown);
    return json_pack("{ssssss?}", "address", address, "shown", shown, "model", own_model_name(w));
}

static json_t *describe_picture(adj_target t) {
    return json_pack("{sIsisi}", "pixels", (json_int_t)(uintptr_t)t.pixels, "width", (int)t.width,
                     "height", (int)t.height);
}

static double median_frame_ms(const session *w) {
    frame_history h = w->picture.history;
    return h.count ? percentile(h.frame_ms, SDL_min(h.count, HISTORY_FRAMES), 0.5) : 0;
}

static void describe_row(void *list, const menu_row *row) {
    static const char *const kinds[] = {"heading", "fact", "button", "switch", "choice", "slider"};
    char label[1024];
    snprintf(label, sizeof label, "%s", row->label);
    state value = row->value;
    json_array_append_new(list, json_pack("{sssssssssbsiss?sf}", "kind", kinds[row->kind], "label",
                                          adj_make_printable(label), "value",
                                          adj_make_printable(value.text), "key", row->key.text,
                                          "on", row->on, "depth", row->depth, "other", row->other,
                                          "share", row->share));
}

static json_t *describe_gizmo(const session *w) {
    json_t *list = json_array();
    gizmo_end ends[GIZMO_ENDS];
    if (!w->picture.exhibit.model || w->view.asked.window.panel == ADJ_OFF) return list;
    find_gizmo_ends(w, ends);
    for (const gizmo_end *end = ends; end < ends + GIZMO_ENDS; end++)
        json_array_append_new(list, json_pack("{sisbsfsfsi}", "axis", end->axis, "negative",
                                              end->is_negative, "right", (double)end->at[0], "up",
                                              (double)end->at[1], "side", (int)end->side));
    return list;
}

json_t *describe_turn(session *w, bool has_new_picture, bool has_screenshot, double due_s) {
    json_t *menu = json_array();
    visit_menu(w, describe_row, menu);
    return json_pack("{so?so?sfsfsfsisbsssbsosososssb}", "picture",
                     has_new_picture ? describe_picture(w->display.picture) : NULL, "screenshot",
                     has_screenshot && w->screenshot.pixels ? describe_picture(w->screenshot)
                                                            : NULL,
                     "waitMs", isinf(due_s) ? -1 : fmax(1000 * (due_s - clock_s()), 0), "frameMs",
                     median_frame_ms(w), "scale", (double)w->picture.history.scale, "threads",
                     (int)w->picture.options.machine.threads, "done", has_shown_its_frames(w),
                     "notice", w->notice.text, "failed", tells_of_failure(&w->notice), "view",
                     describe_view(w), "menu", menu, "gizmo", describe_gizmo(w), "command",
                     adj_make_printable(w->command), "loading", w->loading.under_way);
}
