#include "texts.h"

#include "viewer/actions.h"
#include "viewer/tour.h"

enum { WIDTH = PANE_COLUMNS - 1, SLIDER_CELLS = 16, ALONE_CELLS = 4 };

void list_help(viewer *v, pane *out) {
    const action *heading = NULL;
    for (const action *a = v->actions.rows; a->label; a++) {
        if (!a->id) heading = a;
        if (!a->id || !*keys_of(v, a).text) continue;
        if (heading) add_line(out, true, "%s", heading->label);
        heading = NULL;
        caption keys = keys_of(v, a);
        int gap = max_int(10 - (int)g_utf8_strlen(keys.text, -1), 1);
        add_spread(out, false, described("%.40s%*s%.100s", keys.text, gap, "", a->label).text,
                   described("%.10s", state_of(v, a).text).text, HELP_COLUMNS - 2);
    }
    add_line(out, true, "Terminal");
    add_line(out, false, "`         controls");
    add_line(out, false, "Alt       stands in for any Ctrl");
}

void list_tour(viewer *v, pane *out) {
    int number = tour_step_of(&v->port);
    const tour_step *t = &tour_steps[number - 1];
    add_line(out, true, "%d of %d: %s", number, TOUR_STEPS, t->title);
    add_wrapped(out, t->text, 0, WIDTH);
    add_wrapped(out,
                t->action ? described("Press %.30s to %s.",
                                      keys_of(v, find_action(v, t->action)).text, t->invitation)
                                .text
                          : t->invitation,
                ORANGE, WIDTH);
    add_line(out, false, "W: next. Shift+W: back. Esc: leave.");
    add_line(out, false, "%s", "");
}

typedef struct listing {
    pane *lines;
    int wanted_line;
    menu_row found;
} listing;

static const char *mark_of(const menu_row *row) {
    control_kind control = row->kind == MENU_CONTROL ? row->action.does->control : NO_CONTROL;
    if (row->kind == MENU_HEADING) return row->on ? "-" : "+";
    if (control == CONTROL_SWITCH) return row->on ? " [x]" : " [ ]";
    return row->kind == MENU_VALUE || control == CONTROL_CHOICE ? (row->on ? " (*)" : " ( )") : " ";
}

static void list_row(void *context, const menu_row *row) {
    listing *l = context;
    caption left = described("%*s%s %.200s", 2 * row->depth, "", mark_of(row), row->label),
            right = row->can_be_alone ? described("only") : row->state;
    if ((int)l->lines->len == l->wanted_line) l->found = *row;
    if (row->kind == MENU_SLIDER) {
        char track[SLIDER_CELLS + 1] = "";
        memset(track, '-', SLIDER_CELLS);
        track[lround(row->share * (SLIDER_CELLS - 1))] = 'O';
        right = described("%.100s %s", row->state.text, track);
    }
    if (row->kind == MENU_FACT && !*right.text)
        add_wrapped(l->lines, row->label, 0, WIDTH);
    else
        add_spread(l->lines, row->kind == MENU_HEADING, left.text, right.text, WIDTH);
}

void list_controls(session *s, pane *out) {
    visit_menu(&s->panel.menu, &s->viewer, list_row, &(listing){out, .wanted_line = -1});
}

void click_control(session *s, int line, int column, button pressed) {
    listing l = {new_pane(), line, .found.kind = MENU_FACT};
    visit_menu(&s->panel.menu, &s->viewer, list_row, &l);
    g_array_unref(l.lines);
    double share = (double)(column - (WIDTH - SLIDER_CELLS)) / (SLIDER_CELLS - 1);
    bool goes_back =
        pressed == RIGHT_BUTTON || (l.found.can_be_alone && column >= WIDTH - ALONE_CELLS);
    if (l.found.kind != MENU_SLIDER || share > -0.2)
        use_menu_row(&s->panel.menu, &s->viewer, &l.found, goes_back ? -1 : 1,
                     fmin(fmax(share, 0), 1));
}

void list_status(viewer *v, double fps, int columns, pane *out) {
    const viewport *w = &v->port;
    const picture *p = &w->picture;
    const failure *problem = problem_of(&p->code);
    if (*v->notice.text || problem)
        add_wrapped(out, *v->notice.text ? v->notice.text : problem->error.text,
                    *v->notice.text ? v->notice.swatch : VERMILION, columns);
    g_array_set_size(out, STATUS_ROWS - 1);
    caption name = w->is_loading
                       ? described("loading %.200s", base_name(v->contents.loading.name))
                       : described("%.200s", has_content(w) ? p->content.facts->name : "");
    caption rate = fps > 0 ? described("%.0f fps", fps)
                           : described("still, %.0f fps", p->frame_ms > 0 ? 1000 / p->frame_ms : 0);
    add_spread(out, true, name.text,
               described("%.40s   H help   ` controls   Q quit", rate.text).text, columns);
}
