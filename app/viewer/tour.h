/* The guided tour: the one table of its steps, which the window and the page both show. */
#ifndef VIEWER_TOUR_H
#define VIEWER_TOUR_H

#include "settings/choices.h"

typedef struct tour_step {
    const char *title, *text;
    const char *invitation; /* with an action, it follows "Press K to" or stands on a button */
    const char *action;     /* its id; NULL if it is for the pointer */
    const char *query;      /* its view, as an address */
} tour_step;

extern const tour_step tour_steps[TOUR_STEPS];

#endif
