/* The mouse moves the camera and a lesson's corners, and picks pixels. */
#ifndef WINDOW_MOUSE_H
#define WINDOW_MOUSE_H

#include "session.h"

void handle_mouse(session *w, const SDL_Event *event);

#endif
