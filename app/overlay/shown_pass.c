#include "shown_pass.h"

#include <string.h>

static void explain_texel(const adj_shown_texel *t, panel *legend) {
    char values[80] = "";
    for (uint32_t i = 0; i < t->value_count; i++)
        snprintf(values + strlen(values), sizeof values - strlen(values), "%s%.4g", i ? ", " : "",
                 t->values[i]);
    if (t->value_count)
        add_key(legend, YELLOW, "texel %u, %u of map %u holds %s", t->x, t->y, t->map, values);
    else
        add_key(legend, YELLOW, "there is no texel here");
}

void mark_shown_texel(const debug_report *s, const canvas *c) {
    rect r = magnified(s->lens, (rect){(int)s->inspection.x, (int)s->inspection.y, 1, 1});
    for (int ring = 3; ring <= 5; ring++)
        outline_rect(c, (rect){r.x - ring, r.y - ring, r.width + 2 * ring, r.height + 2 * ring},
                     ring == 4 ? YELLOW : NIGHT);
}

void explain_shown_pass(const debug_report *s, panel *legend) {
    const adj_pass_stats *pass = find_pass(s, s->wanted.shown_pass);
    if (!pass) {
        add_heading(legend, "This frame has no %s pass", shown_pass_name(s->wanted.shown_pass));
        return;
    }
    add_heading(legend, "The %s pass, %u×%u", pass->name, pass->width, pass->height);
    add_text(legend, "%s", shown_pass_facts(s->wanted.shown_pass)->summary);
    if (inspects_pixel(s)) explain_texel(&s->texel, legend);
}
