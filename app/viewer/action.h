/* What an action is. Its key, its row of the panel and its control in the page all call the same
 * `set`, so they cannot disagree. */
#ifndef VIEWER_ACTION_H
#define VIEWER_ACTION_H

#include "host.h"
#include "mode_stack.h"

/* Only the files that include viewer.h can use the viewer. */
typedef struct action_call {
    viewport *port;
    struct viewer *viewer;
    int which; /* the action's own argument */
} action_call;

typedef enum control_kind {
    NO_CONTROL,     /* it is only a key, or a gesture */
    CONTROL_BUTTON, /* its value is a step: 1, or -1 for the other way */
    CONTROL_SWITCH,
    CONTROL_CHOICE, /* a button that is on while what it chose lasts */
    CONTROL_LIST,
    CONTROL_TEXT
} control_kind;

/* A drag is in pixels. */
typedef struct pointer_motion {
    float across, down, notches;
    button button;
    bool is_shifted;
} pointer_motion;

typedef struct behaviour {
    control_kind control;
    int (*get)(action_call c);
    /* Returns what there is to say other than the new value, such as why it was refused. */
    caption (*set)(action_call c, int value);

    const char *const *names; /* of a list's values, up to a NULL */
    caption (*name_of)(action_call c,
                       int value); /* in their place, up to an empty one; or a button's state */
    bool (*is_offered)(action_call c, int value); /* default: all are */
    int (*next)(action_call c,
                int step); /* the value that its key gives; default: the next that is offered */

    caption (*type)(action_call c, const char *text);          /* for CONTROL_TEXT */
    caption (*follow)(action_call c, const pointer_motion *m); /* for a gesture */
    bool (*is_available)(const host *h);                       /* default: always */
    mode opens;         /* it then comes to the top, even if it was open already */
    bool keeps_picture; /* so a refinement carries on */
    bool is_quiet;      /* its key says nothing, since what it does is plain to see */
} behaviour;

typedef struct action {
    const char *id; /* the name of its option, if it has one; NULL for the heading of a group */
    const char *label;
    const behaviour *does;
    key key, backwards, also; /* only a pair with `backwards` repeats when held */
    int which;
    mode mode;          /* a group's: its keys work only while that is open */
    bool by_place;      /* its keys go by their position, whatever the layout */
    bool is_for_models; /* a group's: the panel lists it first */
    bool has_own_rows;  /* the menu has a better way than one control */
} action;

#endif
