/* The view, the picture that follows it, and where the user points in that. It is all that most
 * actions need. */
#ifndef VIEWER_VIEWPORT_H
#define VIEWER_VIEWPORT_H

#include "base/caption.h"
#include "handles.h"
#include "view/hit.h"
#include "view_state.h"

/* Someone on foot, in the frame's world. */
typedef struct walker {
    bool is_standing, waits_for_click;
    vec3 feet;
    float eye_lag; /* how far the eye is above its place, just after a step up or down */
    float pace_doublings;
} walker;

/* What the user's hand is in the middle of. None of it shows in a still picture. */
typedef struct gesture {
    int handle;                  /* the corner that was last grabbed */
    bool click_opened_inspector; /* which a double click then closes */
    bool click_paused;           /* so closing the inspector plays on */
    bool has_first_end;          /* of a distance that is being measured */
    const char *selected_before; /* the last click, which a double click takes back */
    walker walker;
    adj_id triangle_seen; /* at the inspected pixel, when one last was */
    /* Of the zoom: what is left over from whole pixels and whole notches, and the point of the
     * frame that it is closing in on. */
    double pan[2], notches, anchor[2];
    bool has_anchor;
} gesture;

typedef struct viewport {
    view_state view; /* what is wanted; the picture follows it, once its content has loaded */
    text_pool texts; /* that the view points to */
    picture picture;
    adj_target image; /* that it is drawn in, which is the front end's */
    float density;    /* pixels to a screen point, or to what a finger can tell apart as well */
    bool has_changed; /* since the viewer last looked */
    bool is_loading;
    double touched_s; /* when the user last moved something */
    int pointer[2];   /* in pixels */
    bool has_pointer;
    gesture gesture;
} viewport;

static inline picture_options *asked_picture(viewport *w) { return &w->view.asked.common.picture; }
static inline debug_options *asked_debug(viewport *w) { return &asked_picture(w)->debug; }
static inline adj_look *asked_look(viewport *w) { return &asked_picture(w)->view.look; }
static inline int tour_step_of(const viewport *w) { return w->view.asked.window.tour; }
static inline bool has_content(const viewport *w) { return w->picture.content.facts != NULL; }
static inline bool counts_frames(const viewport *w) {
    return w->view.asked.common.timeline.frames != UNSET;
}
static inline bool scales_automatically(const viewport *w) {
    return is_on(w->view.asked.window.auto_scale,
                 !w->view.asked.common.picture.view.look.plain && !counts_frames(w));
}

/* Call it after any change to the view. */
static inline void redraw(viewport *w) { w->has_changed = true; }

/* Replaces the view, and ends any gesture. */
void show_view(viewport *w, const view_state *v);

/* Whether it moves by itself, when it is not paused. */
bool is_animated(const viewport *w);
void set_paused(viewport *w, bool paused);

/* The camera, for the user to move from where it now is; and the end of that move. */
adj_shot *take_camera(viewport *w);
void release_camera(viewport *w);

/* Goes back to the camera that is asked for. */
void stop_steering(viewport *w);

/* What is seen at a point of the image, in pixels. False if nothing is. */
bool find_hit_at(viewport *w, int x, int y, surface_hit *out);

/* The options, for the user to pick pixels of the picture as large as it now is. */
debug_options *take_pixels(viewport *w);

/* What the picture is seen through. */
magnifier lens_of(viewport *w);

/* With no corners unless the content has any. */
handles handles_of(viewport *w);

#endif
