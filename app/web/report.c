#include "report.h"

#include "base/statistics.h"
#include "panels/gizmo.h"
#include "viewer/actions.h"
#include "viewer/address.h"
#include "viewer/tour.h"

json_t *describe_catalogue(const viewer *v) {
    json_t *tour = json_array(), *formats = json_array(), *keys = json_array();
    for (const tour_step *t = tour_steps; t < tour_steps + TOUR_STEPS; t++)
        json_array_append_new(tour, json_pack("{ssssssss?}", "title", t->title, "text", t->text,
                                              "invitation", t->invitation, "action", t->action));
    for (uint32_t i = 0; adj_model_format_at(i); i++)
        json_array_append_new(formats, json_string(adj_model_format_at(i)->extensions));
    for (const action *a = v->actions.rows; a->label; a++)
        if (a->key & WITH_CTRL)
            json_array_append_new(keys, json_string(name_of_key(a->key & ~WITH_CTRL).text));
    return json_pack("{sososo}", "tour", tour, "formats", formats, "keysWithCtrl", keys);
}

static json_t *describe_view(viewer *v) {
    viewport *w = &v->port;
    char address[QUERY_SIZE];
    write_address(w, address);
    return json_pack("{ssssss?sisbsb}", "address", address, "name",
                     has_content(w) ? w->picture.content.facts->name : "", "model",
                     own_model_name(&v->contents), "tourStep", tour_step_of(w), "paused",
                     w->view.asked.window.paused, "inspecting", is_open(&v->modes, MODE_INSPECTOR));
}

static json_t *describe_picture(adj_target t) {
    return json_pack("{sIsisi}", "pixels", (json_int_t)(uintptr_t)t.pixels, "width", (int)t.width,
                     "height", (int)t.height);
}

static double median_frame_ms(frame_history h) {
    return h.count
               ? percentile(h.frame_ms, h.count < HISTORY_FRAMES ? h.count : HISTORY_FRAMES, 0.5)
               : 0;
}

static json_t *printable(const char *text) {
    char copy[1024];
    snprintf(copy, sizeof copy, "%s", text);
    return json_string(adj_make_printable(copy));
}

/* Each is a value and its name. */
static json_t *describe_choices(viewer *v, const action *a) {
    json_t *choices = json_array();
    for (int value = 0, now = value_of(v, a); *name_of_value(v, a, value).text; value++)
        if (value == now || is_offered(v, a, value))
            json_array_append_new(
                choices, json_pack("[io]", value, printable(name_of_value(v, a, value).text)));
    return choices;
}

typedef struct row_listing {
    viewer *viewer;
    json_t *rows;
} row_listing;

static void describe_row(void *context, const menu_row *row) {
    static const char *const kinds[] = {[MENU_HEADING] = "heading",
                                        [MENU_FACT] = "fact",
                                        [MENU_VALUE] = "choice",
                                        [MENU_SLIDER] = "slider"};
    static const char *const controls[] = {[CONTROL_BUTTON] = "button",
                                           [CONTROL_SWITCH] = "switch",
                                           [CONTROL_CHOICE] = "choice",
                                           [CONTROL_LIST] = "list",
                                           [CONTROL_TEXT] = "text"};
    const row_listing *l = context;
    const action *a = row->kind == MENU_CONTROL ? &row->action : NULL;
    json_t *described_row =
        json_pack("{ssssss?sososssbsisbsbsf}", "name", name_of_row(row).text, "kind",
                  a ? controls[a->does->control] : kinds[row->kind], "id", a ? a->id : NULL,
                  "label", printable(row->label), "state", printable(row->state.text), "keys",
                  row->keys.text, "on", row->on, "depth", row->depth, "canBeAlone",
                  row->can_be_alone, "goesBack", a && a->backwards, "share", row->share);
    if (a && a->does->control == CONTROL_LIST) {
        json_object_set_new(described_row, "value", json_integer(value_of(l->viewer, a)));
        json_object_set_new(described_row, "choices", describe_choices(l->viewer, a));
    }
    json_array_append_new(l->rows, described_row);
}

static json_t *describe_gizmo(const viewer *v) {
    const viewport *w = &v->port;
    json_t *list = json_array();
    gizmo_end ends[GIZMO_ENDS];
    if (!w->picture.content.model || w->view.asked.window.panel == ADJ_OFF ||
        is_measuring(&v->modes))
        return list;
    find_gizmo_ends(&w->picture.report, ends);
    for (const gizmo_end *end = ends; end < ends + GIZMO_ENDS; end++)
        json_array_append_new(list, json_pack("{sisbsfsfsi}", "axis", end->axis, "negative",
                                              end->is_negative, "right", (double)end->at[0], "up",
                                              (double)end->at[1], "side", (int)end->side));
    return list;
}

static json_t *describe_wanted(const missing_files *m) {
    json_t *names = json_array();
    for (uint32_t i = 0; i < m->count; i++) json_array_append_new(names, printable(m->names[i]));
    return json_pack("{soso}", "model", printable(m->model), "names", names);
}

json_t *describe_turn(session *s, turn_news *news) {
    viewer *v = &s->viewer;
    const picture *p = &v->port.picture;
    row_listing listing = {v, json_array()};
    visit_menu(&s->panel.menu, v, describe_row, &listing);
    char command[QUERY_SIZE];
    write_command(&v->port, true, command);
    return json_pack("{so?so?sfsfsisbsssbsosososssbsbso}", "picture",
                     news->has_picture ? describe_picture(v->port.image) : NULL, "screenshot",
                     news->screenshot.pixels ? describe_picture(news->screenshot) : NULL, "frameMs",
                     median_frame_ms(p->history), "scale",
                     p->history.scale > 0 ? (double)p->history.scale : 1, "threads",
                     (int)p->options.machine.threads, "done", has_shown_its_frames(v), "notice",
                     v->notice.text, "failed", tells_of_failure(&v->notice), "view",
                     describe_view(v), "menu", listing.rows, "gizmo", describe_gizmo(v), "command",
                     adj_make_printable(command), "copies", news->copies, "loading",
                     v->port.is_loading, "wanted", describe_wanted(wanted_files(&v->contents)));
}
