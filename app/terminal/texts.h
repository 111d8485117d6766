/* What the terminal shows as text: the help, the tour, the controls and the status. */
#ifndef TERMINAL_TEXTS_H
#define TERMINAL_TEXTS_H

#include "pane.h"
#include "panels/session.h"

enum { HELP_COLUMNS = 40, STATUS_ROWS = 3 };

void list_help(viewer *v, pane *out);
void list_tour(viewer *v, pane *out);

/* A line for each row of the menu, or several for a long fact. */
void list_controls(session *s, pane *out);
/* `column` is where in that line the user clicked. */
void click_control(session *s, int line, int column, button pressed);

/* The message if there is one, and then the name and the frame rate. `fps` is 0 for a still view.
 */
void list_status(viewer *v, double fps, int columns, pane *out);

#endif
