#include "shown_pass.h"

/* In the order of pass_names. */
static const char *const meanings[] = {NULL,
                                       "depth from the key light; nearer is brighter",
                                       "what glass lets through of the key light",
                                       "depth from each of the other lights",
                                       "what glass lets through of each of the other lights",
                                       "the nearest surface along each bundle of parallel rays",
                                       "the light that reaches the floor, seen from below",
                                       "the floor's shadow, at every fourth pixel",
                                       "how much of the sky each point sees",
                                       "the scene as the mirror sees it",
                                       "what is behind the glass, where it will be needed"};

void explain_shown_pass(const study *s, panel *legend) {
    const adj_pass_stats *pass = find_pass(s, s->wanted.shown_pass);
    if (!pass) {
        add_heading(legend, "This frame has no %s pass", pass_names[s->wanted.shown_pass]);
        return;
    }
    add_heading(legend, "The %s pass, %u×%u", pass->name, pass->width, pass->height);
    add_text(legend, "%s", meanings[s->wanted.shown_pass]);
}
