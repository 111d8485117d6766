/* The window: events and turns. When nothing moves it sleeps in SDL_WaitEvent. */
#include "window.h"

#include "file_actions.h"
#include "loop.h"

#include <stdlib.h>

static void wait_for_events(session *w, double due_s) {
    SDL_Event event;
    due_s = fmin(due_s, watch_file(w));
    int timeout_ms = isinf(due_s) ? -1 : (int)fmax(1000 * (due_s - clock_s()) + 1, 0);
    bool got = due_s == 0 ? SDL_PollEvent(&event) : SDL_WaitEventTimeout(&event, timeout_ms);
    for (; got && !w->quit; got = SDL_PollEvent(&event)) handle_event(w, &event);
}

static bool run_loop(session *w, adj_error *f) {
    for (double refresh_s = clock_s(); !w->quit && !has_shown_its_frames(w);) {
        double due_s = next_turn_s(w);
        wait_for_events(w, due_s);
        /* No more frames than the screen can show, whether or not presenting waits for it. */
        refresh_s = fmax(refresh_s + 0.98 * display_refresh_s(&w->display), clock_s());
        if (!take_turn(w, due_s, f)) return false;
        SDL_Delay((uint32_t)fmax(1000 * (refresh_s - clock_s()), 0));
    }
    return true;
}

int run_window(const settings *s) {
    session *w = calloc(1, sizeof *w);
    adj_error f = {ADJ_ERROR_MEMORY, "out of memory"};
    if (!w) return report_failure(&f);
    bool ran = start_session(w, s, &f);
    if (ran) close_own_terminal();
    ran = ran && run_loop(w, &f);
    end_session(w);
    free(w);
    return ran ? EXIT_SUCCESS : report_failure(&f);
}
