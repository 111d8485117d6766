/* The one table of keys, from which they are handled and the help panel is drawn. */
#ifndef WINDOW_KEYS_H
#define WINDOW_KEYS_H

#include "session.h"

void press_key(session *w, SDL_Keysym pressed, bool repeated);

/* Moves the camera for the flying keys that are held. */
void fly(session *w, double elapsed_s);

/* Both name the keys as this user would press them. */
void draw_help(session *w, const canvas *c);
void draw_tour(const session *w, const canvas *c);

#endif
