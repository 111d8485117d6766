/* The modes that are open, in the order in which they were opened. The top one gets the keys first,
 * and Esc closes only that one. */
#ifndef VIEWER_MODE_STACK_H
#define VIEWER_MODE_STACK_H

#include "viewport.h"

typedef enum mode {
    NO_MODE,
    MODE_TOUR,
    MODE_INSPECTOR,
    MODE_STEP_THROUGH,
    MODE_ZOOM,
    MODE_SHOWN_PASS,
    MODE_SELECTION,
    MODE_MEASURING,
    MODE_MEASURING_HOLES,
    MODE_FLYING,
    MODE_WALKING,
    MODE_TYPING,
    MODE_HELP,
    MODE_WAITING, /* for the measures, the edges or the caps of a large model */
    MODE_COUNT
} mode;

typedef struct mode_stack {
    mode modes[MODE_COUNT];
    int count;
} mode_stack;

bool is_open(const mode_stack *s, mode m);
static inline mode top_mode(const mode_stack *s) {
    return s->count ? s->modes[s->count - 1] : NO_MODE;
}

static inline bool is_measuring(const mode_stack *s) {
    return is_open(s, MODE_MEASURING) || is_open(s, MODE_MEASURING_HOLES);
}

/* Opens it on top, or moves it there. */
void raise_mode(mode_stack *s, mode m);
void remove_mode(mode_stack *s, mode m);

/* Most modes are a part of the view, which an address or the tour may change too. This opens and
 * closes those to match it. */
void follow_modes_of_view(mode_stack *s, const view_state *v);

#endif
