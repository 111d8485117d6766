/* What a key or a control does: it changes something by `step`, and describes its state. */
#ifndef WINDOW_KEY_ACTION_H
#define WINDOW_KEY_ACTION_H

#include "session.h"

typedef struct state {
    char text[96];
} state;

/* `step` is 1, -1 for the other way, or 0 just to ask. `which` is the key's own argument. */
typedef state action(session *w, int step, int which);

/* Most actions have no use for `which`. */
#define ACTION(name) state name(session *w, int step, __attribute__((unused)) int which)

PRINTF_LIKE(1) static inline state described(const char *format, ...) {
    state s;
    PRINT_ARGUMENTS(s.text, format);
    return s;
}

static inline state on_or_off(bool on) { return described("%s", on ? "on" : "off"); }
static inline int wrapped(int value, int count) { return (value + count) % count; }

#endif
