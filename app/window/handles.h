/* The corners of a lesson's triangle, which the mouse can move. */
#ifndef WINDOW_HANDLES_H
#define WINDOW_HANDLES_H

#include "overlay/canvas.h"
#include "steering.h"

typedef struct handles {
    vec3 *corners; /* three, or NULL */
    const adj_shot *shot;
    vec2 size; /* of the picture */
} handles;

/* The corner within `reach` pixels of the pointer, or -1. */
int find_handle(handles h, vec2 pointer, float reach);

/* A drag is measured in heights of the picture. */
void drag_handle(handles h, int index, float across, float down);

/* Towards the eye. Returns the corner's new w. */
float push_handle(handles h, int index, float distance);

void draw_handles(handles h, int chosen, const canvas *c);

#endif
