/* From SDL's keys, on any layout, to the viewer's. Those are named as on a US keyboard: by the
 * character where the user's layout has it, and by the position where it has not. */
#ifndef WINDOW_KEYBOARD_H
#define WINDOW_KEYBOARD_H

#include "viewer/viewer.h"

#include <SDL.h>

/* Call it at the start, and whenever the layout changes. */
void follow_layout(void);

event event_of_key(const viewer *v, const SDL_KeyboardEvent *press);

/* As in `host`. */
key_name name_on_layout(key k, bool by_place);
key place_on_layout(key k);

#endif
