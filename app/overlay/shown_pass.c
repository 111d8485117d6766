#include "shown_pass.h"

void explain_shown_pass(const debug_report *s, panel *legend) {
    const adj_pass_stats *pass = find_pass(s, s->wanted.shown_pass);
    if (!pass) {
        add_heading(legend, "This frame has no %s pass", shown_pass_name(s->wanted.shown_pass));
        return;
    }
    add_heading(legend, "The %s pass, %u×%u", pass->name, pass->width, pass->height);
    add_text(legend, "%s", shown_pass_facts(s->wanted.shown_pass)->summary);
}
