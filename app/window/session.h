/* The interactive window's state, which the keys and the mouse change and the loop draws. */
#ifndef WINDOW_SESSION_H
#define WINDOW_SESSION_H

#include "display.h"
#include "handles.h"
#include "loading.h"
#include "notice.h"
#include "refiner.h"
#include "scaler.h"
#include "view/picture.h"

typedef struct session {
    timeline timeline;
    load_options load;
    bool auto_scale;

    display display;
    picture picture;
    loading loading;
    scaler scaler;
    refiner refiner;
    notice notice;
    bool quit, stale, paused, help, flying, wants_screenshot;

    int64_t frames_shown;
    double time_s, speed, orbit_deg;
    char animation[16], variant[16]; /* their numbers, once a key has chosen them */
    uint32_t passes;                 /* for the key to turn refinement back on */
    bool steered;                    /* the user has moved the camera, which is then this one */
    adj_shot shot;

    int handle; /* the corner that was last grabbed */
    bool dragging_handle;
    int dragged_points; /* since the button went down */
    double touched_s, frame_started_s;
} session;

/* Starts to load a file, or with no path a built-in scene. */
void open_in_session(session *w, const char *path, const char *scene);

/* Shows what has finished loading, if anything. A failure is fatal only if there is nothing to go
 * back to. */
bool show_what_loaded(session *w, adj_error *f);

/* The camera, for the user to move from where it now is. */
adj_shot *take_camera(session *w);

handles handles_of(const session *w);

static inline bool has_exhibit(const session *w) { return w->picture.exhibit.facts != NULL; }

#endif
