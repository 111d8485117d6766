/* From events to actions. */
#ifndef VIEWER_INPUT_H
#define VIEWER_INPUT_H

#include "viewer.h"

/* Call it first for each event, even one that something over the picture will take. */
void follow_input(viewer *v, const event *e, pointer_motion *motion);

/* `motion` is what follow_input() gave. */
void act_on_input(viewer *v, const event *e, const pointer_motion *motion);

/* Whether the event ends a click that was no drag. */
bool is_click(const viewer *v, const event *e);

/* Moves the camera for the flying or walking keys that are held. */
void travel(viewer *v, double elapsed_s);
/* Whether it needs every turn that it can get. */
bool is_travelling(const viewer *v);

#endif
