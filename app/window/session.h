/* The interactive window's state, which the keys and the mouse change and the loop draws. */
#ifndef SESSION_H
#define SESSION_H

#include "display.h"
#include "file_list.h"
#include "handles.h"
#include "loading.h"
#include "notice.h"
#include "options/query.h"
#include "refiner.h"
#include "scaler.h"
#include "view/hit.h"
#include "view_state.h"

/* What the hand is in the middle of. None of it shows in a still picture. */
typedef struct gesture {
    int pointer[2]; /* in the picture's pixels */
    bool has_pointer;
    int dragged_points; /* since the button went down */
    int handle;         /* the corner that was last grabbed */
    bool dragging_handle, dragging_section;
    bool click_opened_inspector; /* which a double click then closes */
    bool has_first_end;          /* of a distance that is being measured */
    adj_id triangle_seen;        /* at the inspected pixel, when one last was */
    /* Of the microscope: what is left over from whole pixels and whole notches, and the point of
     * the frame that it is closing in on. */
    double pan[2], notches, anchor[2];
    bool has_anchor;
} gesture;

typedef struct session session;

/* The state of the panel of controls, and where it was last drawn. */
typedef struct side_panel {
    adj_switch unfolded;    /* default: for a model */
    uint32_t open_sections; /* a bit for each */
    int scrolled_pixels, full_height;
    rect box, gizmo;       /* empty if they are not shown */
    cutting beneath;       /* the picture under the box */
    bool needs_repainting; /* but the picture does not */
    bool is_pointed_at;
    bool is_held;                            /* the button went down on it */
    void (*slide)(session *w, double share); /* of a slider that is being dragged, like the next */
    rect track;
} side_panel;

struct session {
    view_state view;  /* what is wanted; the picture follows it, once any exhibit has loaded */
    view_state shown; /* the last that the picture took */
    view_state before_tour; /* to go back to */
    text_pool texts;

    /* The user's own model, while a built-in scene is on show. */
    exhibit shelved;
    view_state shelved_view;

    bool in_page; /* the page shows the messages and the tour's text itself */
    display display;
    picture picture;
    loading loading;
    scaler scaler;
    refiner refiner;
    notice notice;
    gesture gesture;
    side_panel panel;
    file_list files;
    file_watch watch;
    bool quit, stale, help, flying, measuring, is_dropping, wants_screenshot;
    adj_target screenshot; /* for the page to take, like the next */
    char command[QUERY_SIZE];

    bool held[SDL_NUM_SCANCODES];

    int64_t frames_shown;
    double speed;
    uint32_t passes; /* for the key to turn refinement back on */
    double touched_s, frame_started_s, turned_s;
};

static inline picture_options *asked_picture(session *w) { return &w->view.asked.common.picture; }
static inline study_options *asked_study(session *w) { return &asked_picture(w)->study; }
static inline adj_look *asked_look(session *w) { return &asked_picture(w)->view.look; }
static inline int tour_step_of(const session *w) { return w->view.asked.window.tour; }
static inline bool counts_frames(const session *w) {
    return w->view.asked.common.timeline.frames != UNSET;
}
static inline bool scales_automatically(const session *w) {
    return is_on(w->view.asked.window.auto_scale,
                 !w->view.asked.common.picture.view.look.plain && !counts_frames(w));
}
static inline bool has_exhibit(const session *w) { return w->picture.exhibit.facts != NULL; }
/* Whether the window draws its panel of controls and its axes. */
static inline bool has_furniture(const session *w) {
    return is_on(w->view.asked.window.panel, !counts_frames(w)) && has_exhibit(w) && !w->in_page &&
           !w->help && !tour_step_of(w) && !w->wants_screenshot;
}
static inline bool is_panel_folded(const session *w) {
    return !is_on(w->panel.unfolded, w->picture.exhibit.model != NULL);
}

/* Call it after any change to the view. */
void redraw(session *w);

/* Replaces the view, and ends any gesture. */
void show_view(session *w, const view_state *v);

void set_paused(session *w, bool paused);

/* The camera, for the user to move from where it now is; and the end of that move. */
adj_shot *take_camera(session *w);
void release_camera(session *w);

/* Goes back to the camera that is asked for. */
void stop_steering(session *w);

/* What is seen at a point of the window, in pixels. False if nothing is. */
bool find_hit_in_window(session *w, int x, int y, surface_hit *out);

/* The study's options, for the user to pick pixels of the picture as large as it now is. */
study_options *take_pixels(session *w);

/* What the picture is seen through. */
magnifier lens_of(session *w);

/* With no corners unless the exhibit has any. */
handles handles_of(session *w);

#endif
