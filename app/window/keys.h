/* The one table of keys, from which they are handled and the help panel is drawn. */
#ifndef WINDOW_KEYS_H
#define WINDOW_KEYS_H

#include "session.h"

void press_key(session *w, SDL_Keysym pressed, bool repeated);

/* Moves the camera for the flying keys that are held. */
void fly(session *w, double elapsed_s);

void draw_help(session *w, const canvas *c);

#endif
