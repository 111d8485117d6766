/* Keys on any layout. They are named as on a US keyboard: by the character where the user's layout
 * has it, and by the position where it has not. */
#ifndef WINDOW_KEYBOARD_H
#define WINDOW_KEYBOARD_H

#include <SDL.h>
#include <stdbool.h>

/* Added to a key that is pressed with Ctrl, which then no longer means itself. */
enum { CTRL_KEY = 1 << 29 };

typedef struct key_name {
    char text[32];
} key_name;

/* Call it at the start, and whenever the layout changes. */
void follow_layout(void);

/* Which of the keys that `is_bound` knows the user means by this press, or SDLK_UNKNOWN. `shifted`
 * says whether Shift was held other than to type it. */
SDL_Keycode key_meant(SDL_Keysym press, bool (*is_bound)(SDL_Keycode key), bool *shifted);

/* Whether the user must go by the key's position, for the layout has no such character. */
bool goes_by_position(SDL_Keycode key);

/* What is printed on the key at its US position. */
key_name name_at_position(SDL_Keycode key);

#endif
