/* The viewer's life, a turn at a time: it moves time on, and draws the picture if that is stale. */
#ifndef VIEWER_TURNS_H
#define VIEWER_TURNS_H

#include "viewer.h"

/* It must be zeroed, and stay where it is. The settings' texts must last as long as the viewer. End
 * it even if this fails. */
bool start_viewer(viewer *v, const settings *s, const host *h, failure *f);
void end_viewer(viewer *v);

/* Where the picture goes from now on. It must be given before any event or turn. */
void set_image(viewer *v, adj_target image, float density);

/* When the next turn is due, if no event comes: 0 for at once, or infinity. */
double next_turn_s(const viewer *v);

/* Loads, moves time on, and refines. `due_s` is what next_turn_s() said. */
bool advance_viewer(viewer *v, double due_s, failure *f);

/* Draws the picture, with no overlays. False if it is to be drawn again, without being shown. */
bool draw_view(viewer *v);

/* Whether a still view is being refined. */
bool has_passes_left(const viewer *v);

static inline bool has_shown_its_frames(const viewer *v) {
    return counts_frames(&v->port) &&
           v->pacing.frames_shown >= v->port.view.asked.common.timeline.frames;
}

/* When to take a turn to look at the files of the user's own code; or infinity. */
double watch_own_code(const viewer *v);

#endif
