/* The panel of controls at the picture's right, which shows the menu's rows and can be clicked. */
#ifndef PANELS_SIDE_PANEL_H
#define PANELS_SIDE_PANEL_H

#include "viewer/menu.h"

typedef struct side_panel {
    menu menu;
    int scrolled_pixels, full_height;
    rect box;              /* empty if it is not shown */
    cutting beneath;       /* the picture under the box */
    bool needs_repainting; /* but the picture does not */
    bool is_pointed_at;
    bool is_held;    /* the button went down on it */
    menu_row slider; /* that is being dragged, if it has a `slide` */
    rect track;
} side_panel;

/* Finds its box. */
void place_panel(side_panel *p, viewer *v, bool is_shown);
void draw_side_panel(side_panel *p, viewer *v);

/* Draws it again on the picture as that was, for a change that is only its own. */
void repaint_side_panel(side_panel *p, viewer *v);

/* True if the event was for the panel. The viewer has followed the pointer already. */
bool give_to_panel(side_panel *p, viewer *v, const event *e);

#endif
