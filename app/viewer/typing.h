/* Typing a value for a text control, where the front end has no text box of its own. */
#ifndef VIEWER_TYPING_H
#define VIEWER_TYPING_H

#include "viewer.h"

void start_typing(viewer *v, const action *a);

/* Enter gives the text to the action. */
void type_key(viewer *v, key k);

#endif
