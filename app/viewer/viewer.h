/* The viewer. It takes events and gives a picture, and knows no platform.
 *
 *   event -> input.c -> an action -> the view -> contents.c -> turns.c -> the picture */
#ifndef VIEWER_VIEWER_H
#define VIEWER_VIEWER_H

#include "action.h"
#include "auto_scale.h"
#include "contents.h"
#include "indoors.h"
#include "refiner.h"

enum { MOST_ACTIONS = 192 };

/* Those rows of the table of actions that the host can offer. It ends with a zeroed one. */
typedef struct action_list {
    action rows[MOST_ACTIONS];
} action_list;

typedef enum dragged_thing { DRAGS_VIEW, DRAGS_CORNER, DRAGS_SECTION } dragged_thing;

typedef struct input_state {
    bool held[KEY_COUNT]; /* by their places */
    dragged_thing dragged;
    float dragged_points; /* since the button went down */
    action typed_into;
    char typed[48];
} input_state;

typedef struct pacing {
    double speed; /* of playback */
    int64_t frames_shown;
    double turned_s, frame_started_s;
    auto_scale scale;
    double presenting_ms; /* what the front end last took to show a picture, without waiting */
    bool shows_stand_in;  /* smaller or coarser than the picture that is asked for */
    bool is_settling;     /* that picture is being drawn in its place */
    double exact_ms;      /* of the last frame that was no stand-in */
    /* A copy of a slow frame, so that what lies over it can change without drawing it again. */
    adj_target kept;
    bool is_kept;
    refiner refiner;
    uint32_t refine_passes; /* for turning refinement back on */
} pacing;

typedef struct viewer {
    host host;
    action_list actions;
    viewport port;
    contents contents;
    mode_stack modes;
    input_state input;
    pacing pacing;
    indoors indoors;
    notice notice;
    adj_switch panel_unfolded; /* default: for a model */
    bool is_stale;             /* the picture, or what lies over it, must be drawn again */
    bool is_hidden;            /* so nothing is drawn */
    bool wants_screenshot, wants_to_quit;
} viewer;

static inline bool is_panel_unfolded(const viewer *v) {
    return is_on(v->panel_unfolded, v->port.picture.content.model != NULL);
}

#endif
