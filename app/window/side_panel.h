/* The panel of controls at the window's right, which shows the menu's rows and can be clicked. */
#ifndef WINDOW_SIDE_PANEL_H
#define WINDOW_SIDE_PANEL_H

#include "session.h"

/* Finds its box, which is empty if it is not to be shown. */
void place_panel(session *w);
void draw_side_panel(session *w);

/* Draws it again on the picture as that was, for a change that is only its own. */
void repaint_side_panel(session *w);

/* True if the event was for the panel. The pointer has been followed already. */
bool give_to_panel(session *w, const SDL_Event *event);

#endif
