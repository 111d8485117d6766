/* Has the picture follow the view: it loads the exhibit, and hands over the options. */
#ifndef SHOWING_H
#define SHOWING_H

#include "session.h"

/* A failure is told, and the view then goes back. It is fatal only if nothing has been shown yet.
 */
bool follow_view(session *w, adj_error *f);

/* For a view that could not be drawn. False if no option is to blame. */
bool drop_blamed_option(session *w, const adj_error *f);

/* Both leave the tour. The user's model is opened afresh from a path, and a scene of NULL is the
 * model that was shelved. */
void open_model(session *w, const char *path);
void open_scene(session *w, const char *scene);

/* Reads the model that is on show again, and keeps the view. */
void reload_model(session *w);

/* The name of the user's model, whether it is on show or shelved; or NULL. */
const char *own_model_name(const session *w);

/* Counted from 1; 0 leaves the tour, and puts back what was there. */
void go_to_tour_step(session *w, int step);

#endif
