/* The interactive window's state, which the keys and the mouse change and the loop draws. */
#ifndef WINDOW_SESSION_H
#define WINDOW_SESSION_H

#include "display.h"
#include "handles.h"
#include "loading.h"
#include "notice.h"
#include "options/query.h"
#include "refiner.h"
#include "scaler.h"
#include "view/picture.h"

typedef struct session {
    timeline timeline;
    load_options load;
    bool auto_scale;
    bool in_page; /* the page shows the messages and the tour's text itself */
    int tour;     /* its step, counted from 1 */

    /* The options point into one of these. The other may be waiting for its scene to load. */
    query queries[2];
    int query_shown;
    bool query_waits;

    display display;
    picture picture;
    loading loading;
    scaler scaler;
    refiner refiner;
    notice notice;
    bool quit, stale, paused, help, flying, wants_screenshot;

    bool held[SDL_NUM_SCANCODES];

    int64_t frames_shown;
    double time_s, speed, orbit_deg;
    char animation[16], variant[16]; /* their numbers, once a key has chosen them */
    uint32_t passes;                 /* for the key to turn refinement back on */
    bool steered;                    /* the user has moved the camera, which is then this one */
    adj_shot shot;

    int handle; /* the corner that was last grabbed */
    bool dragging_handle;
    int dragged_points; /* since the button went down */
    double touched_s, frame_started_s, turned_s;
} session;

/* The camera, for the user to move from where it now is. */
adj_shot *take_camera(session *w);

handles handles_of(const session *w);

static inline bool has_exhibit(const session *w) { return w->picture.exhibit.facts != NULL; }

#endif
