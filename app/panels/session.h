/* A viewer with its panels drawn over it. This is all that a front end drives. */
#ifndef PANELS_SESSION_H
#define PANELS_SESSION_H

#include "side_panel.h"
#include "viewer/turns.h"

/* Start its viewer, and give that an image. */
typedef struct session {
    viewer viewer;
    side_panel panel;
    rect gizmo; /* empty if it is not shown */
} session;

void end_session(session *s);

void handle_event(session *s, const event *e);

typedef enum turn_result { TURN_FAILED, TURN_IDLE, TURN_DREW } turn_result;

/* Moves time on, and draws if anything has changed. `due_s` is what next_turn_s() said. */
turn_result take_turn(session *s, double due_s, failure *f);

#endif
