/* What a press of a key does. */
#ifndef KEYS_H
#define KEYS_H

#include "session.h"

void press_key(session *w, SDL_Keysym pressed, bool repeated);

/* Moves the camera for the flying keys that are held. */
void fly(session *w, double elapsed_s);

#endif
