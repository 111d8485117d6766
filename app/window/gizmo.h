/* A small picture of the model's axes, whose ends can be clicked for the standard views. */
#ifndef WINDOW_GIZMO_H
#define WINDOW_GIZMO_H

#include "session.h"

typedef struct gizmo_end {
    int axis;
    bool is_negative;
    float at[3];   /* a unit vector: right, up and towards the viewer */
    adj_side side; /* the view from there; or from the other end, if that is the present one */
} gizmo_end;

enum { GIZMO_ENDS = 6 };

/* From the farthest to the nearest. */
void find_gizmo_ends(const session *w, gizmo_end ends[GIZMO_ENDS]);

void draw_gizmo(session *w, const canvas *c);

/* The view that a click at the pointer asks for, or the default if it misses. */
adj_side side_at_pointer(const session *w);

#endif
