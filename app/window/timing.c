/* adjugate bench --window */
#include "bench/bench.h"
#include "display.h"
#include "window.h"

static bool begin(void *context, adj_target *target, failure *f) {
    display *d = context;
    bool ready = display_begin(d, f) &&
                 (display_acquire(d) || fail(f, "out of memory for the window's picture"));
    *target = d->picture;
    return ready;
}

static bool present(void *context, failure *f) {
    display_present(context);
    return !SDL_QuitRequested() || fail(f, "the window was closed before the benchmark finished");
}

int run_bench_in_window(const settings *s) {
    display d = {0};
    failure f = {0};
    int status = display_open(&d, s->common.size, false, &f)
                     ? run_bench(s, &(screen){&d, begin, present})
                     : report_failure(&f);
    display_close(&d);
    return status;
}
