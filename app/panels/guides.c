#include "guides.h"

#include "viewer/actions.h"
#include "viewer/tour.h"

enum { GROUPS_ACROSS = 3, MOST_GROUPS = 16 };

/* From `a` on, the first of its group that a key reaches now; or the end of the group. */
static const action *next_with_keys(const viewer *v, const action *a) {
    while (a->id && !*keys_of(v, a).text) a++;
    return a;
}

/* Some groups side by side, with their headings level. */
static void list_groups(viewer *v, const action *const *headings, int count, panel *p) {
    const action *next[GROUPS_ACROSS];
    char line[sizeof p->rows->text] = "";
    for (int k = 0; k < count; k++) {
        next[k] = next_with_keys(v, headings[k] + 1);
        snprintf(line + strlen(line), sizeof line - strlen(line), "%s\t%s\t", k ? "\t" : "",
                 headings[k]->label);
    }
    add_heading(p, "%s", line);
    for (;;) {
        *line = 0;
        for (int k = 0; k < count; k++) {
            const action *a = next[k];
            snprintf(line + strlen(line), sizeof line - strlen(line), "%s%.24s\t%s\t%.20s",
                     k ? "\t" : "", a->id ? keys_of(v, a).text : "", a->id ? a->label : "",
                     a->id ? state_of(v, a).text : "");
            if (a->id) next[k] = next_with_keys(v, a + 1);
        }
        if (!line[strspn(line, "\t")]) return;
        add_text(p, "%s", line);
    }
}

/* It lists the keys as they now work, so a mode's own come and go, and hide those that they
 * replace. */
void draw_help(viewer *v, const canvas *c) {
    const action *headings[MOST_GROUPS];
    int count = 0;
    for (const action *a = v->actions.rows; a->label && count < MOST_GROUPS; a++)
        if (!a->id && next_with_keys(v, a + 1)->id) headings[count++] = a;
    panel p = {.left_aligned = ~0U, .group_columns = 3};
    for (int first = 0; first < count; first += GROUPS_ACROSS)
        list_groups(v, headings + first, min_int(count - first, GROUPS_ACROSS), &p);
    canvas fitted = *c;
    fitted.taken = NULL;
    while (fitted.text_size > LEAST_TEXT_SIZE && !panel_fits(&fitted, &p))
        fitted = with_text_size(fitted, fitted.text_size - 1);
    draw_panel(&fitted, &p, (anchor){0.5f, 0.4f});
}

static void add_tour_keys(viewer *v, panel *p) {
    caption next = keys_of(v, find_action(v, "tour")),
            escape = top_mode(&v->modes) == MODE_TOUR
                         ? described("leave")
                         : described("close %.40s", state_of(v, find_action(v, "close")).text);
    if (*next.text)
        add_text(p, "%s: %s. Shift+%s: back. Esc: %s.", next.text,
                 tour_step_of(&v->port) < TOUR_STEPS ? "next" : "finish", next.text, escape.text);
    else
        add_text(p, "Esc: %s.", escape.text);
}

/* Returns the canvas for it. Its text is larger than the rest, to be read from the back of a room.
 */
static canvas write_tour(viewer *v, panel *p) {
    enum { LETTERS = 44 };
    int number = tour_step_of(&v->port);
    const tour_step *t = &tour_steps[number - 1];
    canvas c = canvas_on(v->port.image, v->port.picture.typeface),
           large = with_text_size(c, c.text_size * 8 / 7);
    add_heading(p, "%d of %d: %s", number, TOUR_STEPS, t->title);
    add_paragraph(p, &large, t->text, 0, LETTERS);
    add_space(p, 1);
    caption keys = t->action ? keys_of(v, find_action(v, t->action)) : NO_CAPTION;
    const char *forwards = strchr(keys.text, ' ') ? strchr(keys.text, ' ') + 1 : keys.text;
    add_paragraph(p, &large,
                  t->action ? described("Press %.30s to %s.", forwards, t->invitation).text
                            : t->invitation,
                  ORANGE, LETTERS - 3);
    add_space(p, 1);
    add_tour_keys(v, p);
    return large;
}

rect box_of_tour(viewer *v) {
    panel p = {0};
    canvas c = write_tour(v, &p);
    return box_of_panel(&c, &p, (anchor){0, 0});
}

void draw_tour(viewer *v) {
    panel p = {0};
    canvas c = write_tour(v, &p);
    draw_panel(&c, &p, (anchor){0, 0});
}
