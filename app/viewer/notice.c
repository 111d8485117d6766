#include "notice.h"

#include "base/system.h"

#include <math.h>
#include <string.h>

static void post(notice *n, ink swatch, double seconds) {
    n->swatch = swatch;
    n->until_s = clock_s() + seconds;
    n->unseen = true;
    adj_make_printable(n->text);
    if (n->verbose || swatch) tell("%s", n->text);
}

void say(notice *n, const char *format, ...) {
    PRINT_ARGUMENTS(n->text, format);
    post(n, 0, 1.2 + 0.04 * (double)strlen(n->text));
}

void say_failure(notice *n, const failure *f) {
    memcpy(n->text, f->error.text, sizeof n->text);
    post(n, VERMILION, n->keeps_failures ? INFINITY : 8);
}
