/* A control that is named after an option, as the page's are, changes the view. */
#ifndef WINDOW_CONTROLS_H
#define WINDOW_CONTROLS_H

#include "session.h"

/* `value` is as the command line spells it, or empty for the default. An overlay is "+name" or
 * "-name", a zoom is just its size, and an empty scene is the user's model. A failure is told. */
void set_control(session *w, const char *name, const char *value);

#endif
