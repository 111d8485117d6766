/* A message that the viewer shows for a while. */
#ifndef VIEWER_NOTICE_H
#define VIEWER_NOTICE_H

#include "base/messages.h"
#include "overlay/canvas.h"

typedef struct notice {
    char text[sizeof(adj_error){0}.text]; /* empty if there is none */
    ink swatch;
    double until_s;
    bool verbose; /* every message goes to the terminal too, and not only failures */
    bool unseen;
    bool keeps_failures; /* in view until the next message */
} notice;

PRINTF_LIKE(2) void say(notice *n, const char *format, ...);
void say_failure(notice *n, const failure *f);

static inline bool tells_of_failure(const notice *n) { return n->text[0] && n->swatch; }

#endif
