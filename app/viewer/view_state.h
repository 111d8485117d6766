/* The one value that describes what the window shows. The command line, an address and a step of
 * the tour each give one, and the keys and the mouse change it. Its texts are in a pool, so saving
 * or restoring a view is a copy. */
#ifndef VIEWER_VIEW_STATE_H
#define VIEWER_VIEW_STATE_H

#include "options/changes.h"

typedef struct view_state {
    settings asked;
    const char *model; /* its path; without one, the scene that is asked for */

    /* Where time and the user have taken things since. */
    double time_s, orbit_deg;
    bool steered; /* the camera is then this one */
    adj_shot shot;
} view_state;

/* At its first frame. */
view_state view_from(const settings *asked, const char *model);

/* Gives `v` the content of `from`, and all that belongs to one content: its camera, its time, the
 * pixels that were picked and so on. The overlays and the look stay. */
void take_content_of(view_state *v, const view_state *from);

/* The same, for content that is shown afresh. */
void change_content(view_state *v, const char *model, const char *scene);

/* Options that give the same picture. `settled` is the camera that it was drawn with. */
settings settings_of(const view_state *v, const adj_shot *settled);

#endif
