/* The guided tour: the one table of its steps, which the window and the page both show. */
#ifndef WINDOW_TOUR_H
#define WINDOW_TOUR_H

#include "options/choices.h"

#include <SDL.h>

typedef struct tour_step {
    const char *title, *text;
    const char *invitation; /* with a key, it follows "Press K to" or stands on a button */
    SDL_Keycode key;        /* 0 if it is for the pointer */
    const char *query;      /* its view, as an address */
} tour_step;

extern const tour_step tour_steps[TOUR_STEPS];

#endif
