#include "mode_stack.h"

bool is_open(const mode_stack *s, mode m) {
    for (int i = 0; i < s->count; i++)
        if (s->modes[i] == m) return true;
    return false;
}

void remove_mode(mode_stack *s, mode m) {
    int kept = 0;
    for (int i = 0; i < s->count; i++)
        if (s->modes[i] != m) s->modes[kept++] = s->modes[i];
    s->count = kept;
}

void raise_mode(mode_stack *s, mode m) {
    remove_mode(s, m);
    s->modes[s->count++] = m;
}

static void follow(mode_stack *s, mode m, bool is_in_view) {
    if (!is_in_view) remove_mode(s, m);
    if (is_in_view && !is_open(s, m)) raise_mode(s, m);
}

/* What opens together with the tour is a part of its step, and so lies under it. */
void follow_modes_of_view(mode_stack *s, const view_state *v) {
    const debug_options *o = &v->asked.common.picture.debug;
    follow(s, MODE_WALKING, v->asked.window.walks);
    follow(s, MODE_SELECTION, v->asked.common.picture.parts.selected);
    follow(s, MODE_SHOWN_PASS, o->shown_pass);
    follow(s, MODE_ZOOM, o->zoom[0] != UNSET);
    follow(s, MODE_INSPECTOR, o->inspect[0] != UNSET);
    follow(s, MODE_STEP_THROUGH, o->step != UNSET);
    follow(s, MODE_TOUR, v->asked.window.tour);
}
