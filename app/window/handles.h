/* The corners of a lesson's triangle, which the mouse can move. */
#ifndef HANDLES_H
#define HANDLES_H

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

void draw_handles(handles h, const canvas *c);

#endif
