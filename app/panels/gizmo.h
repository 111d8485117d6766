/* A small picture of the model's axes, whose ends can be clicked for the standard views. */
#ifndef PANELS_GIZMO_H
#define PANELS_GIZMO_H

#include "overlay/debug_report.h"

typedef struct gizmo_end {
    int axis;
    bool is_negative;
    float at[3];   /* a unit vector: right, up and towards the viewer */
    adj_side side; /* the view from there; or from the other end, if that is the present one */
} gizmo_end;

enum { GIZMO_ENDS = 6 };

/* From the farthest to the nearest. */
void find_gizmo_ends(const debug_report *s, gizmo_end ends[GIZMO_ENDS]);

/* Returns its box. */
rect draw_gizmo(const debug_report *s, const canvas *c);

/* The view that a click there asks for, or the default if it misses. */
adj_side side_at(const debug_report *s, rect box, int x, int y);

#endif
