/* The corners of a lesson's triangle, which the mouse can move. */
#ifndef VIEWER_HANDLES_H
#define VIEWER_HANDLES_H

#include "overlay/magnifier.h"
#include "steering.h"

typedef struct handles {
    const double (*corners)[3]; /* three, or NULL */
    const adj_shot *shot;
    vec2 size; /* of the picture */
    magnifier lens;
} handles;

/* The corner within `reach` pixels of the pointer, or -1. */
int find_handle(handles h, const int pointer[2], float reach);

/* These give all three corners in `moved`, which may be the handles' own. A drag is measured in
 * heights of the picture. A push is towards the eye, and returns the corner's new w. */
void drag_handle(handles h, int index, float across, float down, double moved[3][3]);
float push_handle(handles h, int index, float distance, double moved[3][3]);

/* Where a corner is shown, and how far in front of the eye it is. One that the microscope leaves
 * out of view waits at the picture's side, so that it can still be dragged. */
void project_handle(handles h, int index, vec3 out);

#endif
