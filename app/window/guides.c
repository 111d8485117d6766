#include "guides.h"

#include "bindings.h"
#include "tour.h"

enum { GROUPS_ACROSS = 3 };

/* Returns the next of the group that is to be listed, or its end. */
static const binding *describe(session *w, const binding *b, bool heading, char *line,
                               size_t size) {
    while (b->label && b->not_in_page && w->in_page) b++;
    state label = b->label ? label_of(w, b) : (state){""};
    if (w->in_page && b->also == SDLK_F12) label.text[strcspn(label.text, ",")] = 0;
    size_t length = strlen(line);
    if (heading)
        snprintf(line + length, size - length, "\t%s\t\t", b->what ? b->what : "");
    else if (b->label)
        snprintf(line + length, size - length, "%s\t%s\t%.20s\t", label.text, purpose_of(b).text,
                 b->act ? b->act(w, 0, b->which).text : "");
    else
        snprintf(line + length, size - length, "\t\t\t");
    return b->label || (heading && b->what) ? b + 1 : b;
}

/* Some groups side by side, with their headings level. Returns the next heading. */
static const binding *list_groups(session *w, const binding *first, panel *p) {
    const binding *next[GROUPS_ACROSS];
    for (int k = 0; k < GROUPS_ACROSS; k++) {
        next[k] = first;
        if (first->what) first++;
        while (first->label) first++;
    }
    for (bool heading = true;; heading = false) {
        char line[sizeof p->rows->text] = "";
        for (int k = 0; k < GROUPS_ACROSS; k++)
            next[k] = describe(w, next[k], heading, line, sizeof line);
        if (!line[strspn(line, "\t")]) return first;
        line[strlen(line) - 1] = 0;
        (heading ? add_heading : add_text)(p, "%s", line);
    }
}

void draw_help(session *w, const canvas *c) {
    panel p = {.left_aligned = ~0U, .group_columns = 3};
    for (const binding *b = bindings; b->what;) b = list_groups(w, b, &p);
    canvas fitted = *c;
    fitted.taken = NULL;
    while (fitted.text_size > LEAST_TEXT_SIZE && !panel_fits(&fitted, &p))
        fitted = with_text_size(fitted, fitted.text_size - 1);
    draw_panel(&fitted, &p, (anchor){0.5f, 0.4f});
}

/* Returns the canvas for it. Its text is larger than the rest, to be read from the back of a room.
 */
static canvas write_tour(const session *w, panel *p) {
    enum { LETTERS = 44 };
    int number = tour_step_of(w);
    const tour_step *t = &tour_steps[number - 1];
    canvas c = canvas_on(w->display.picture, w->picture.typeface);
    canvas large = with_text_size(c, c.text_size * 8 / 7);
    state next = label_of(w, binding_for(SDLK_w));
    char line[256];
    add_heading(p, "%d of %d: %s", number, TOUR_STEPS, t->title);
    add_paragraph(p, &large, t->text, 0, LETTERS);
    add_space(p, 1);
    const binding *b = binding_for(t->key);
    snprintf(line, sizeof line, "Press %s to %s.", b && !b->backwards ? label_of(w, b).text : "→",
             t->invitation);
    add_paragraph(p, &large, b ? line : t->invitation, ORANGE, LETTERS - 3);
    add_space(p, 1);
    add_text(p, "%s: %s. Shift+%s: back. Esc: leave.", next.text,
             number < TOUR_STEPS ? "next" : "finish", next.text);
    return large;
}

rect box_of_tour(const session *w) {
    panel p = {0};
    canvas c = write_tour(w, &p);
    return box_of_panel(&c, &p, (anchor){0, 0});
}

void draw_tour(const session *w) {
    panel p = {0};
    canvas c = write_tour(w, &p);
    draw_panel(&c, &p, (anchor){0, 0});
}
