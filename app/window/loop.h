/* The turns of the interactive loop, which the window and the page each take in their own way. */
#ifndef WINDOW_LOOP_H
#define WINDOW_LOOP_H

#include "session.h"

/* The settings' texts must last as long as the session. End it even if it fails. */
bool start_session(session *w, const settings *s, adj_error *f);
void end_session(session *w);

/* When the next turn is due, if no event comes: 0 for at once, or infinity. */
double next_turn_s(const session *w);

void handle_event(session *w, SDL_Event *event);

/* Moves time on, and draws if anything has changed. `due_s` is what next_turn_s() said. */
bool take_turn(session *w, double due_s, adj_error *f);

static inline bool has_shown_its_frames(const session *w) {
    return counts_frames(w) && w->frames_shown >= w->view.asked.common.timeline.frames;
}

#endif
