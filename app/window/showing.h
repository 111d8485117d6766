/* Changes what the window shows: a file, a scene, a whole view, or a step of the tour. */
#ifndef WINDOW_SHOWING_H
#define WINDOW_SHOWING_H

#include "session.h"

/* Starts to load a file, or with no path a built-in scene. */
void open_in_session(session *w, const char *path, const char *scene);

/* Shows what has finished loading, if anything. A failure is fatal only if there is nothing to go
 * back to. */
bool show_what_loaded(session *w, adj_error *f);

/* Takes the options that concern the view. A failure changes nothing. */
bool take_options(session *w, const common_options *s, const window_options *options, adj_error *f);

/* The same from an address, with its scene. A model stays unless a scene is named. */
void show_query(session *w, const char *text);

/* The reverse: options that would give the present view. */
settings present_settings(const session *w);

/* Counted from 1; 0 leaves the tour. */
void go_to_tour_step(session *w, int step);

#endif
