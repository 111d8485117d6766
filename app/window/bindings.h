/* The one table of keys, from which they are handled and the help is drawn. */
#ifndef BINDINGS_H
#define BINDINGS_H

#include "key_action.h"

typedef struct binding {
    const char *label, *what; /* the label is for a US keyboard; with none, `what` is a heading */
    action *act;
    SDL_Keycode key, also, backwards; /* only a pair with `backwards` repeats when held */
    int which;
    bool not_in_page; /* a browser keeps the key for itself, or has no use for it */
} binding;

/* It ends with a zeroed row. */
extern const binding bindings[];

/* NULL if the key has none. */
const binding *binding_for(SDL_Keycode key);

/* Flying goes by position, and while it lasts those keys mean nothing else. */
bool is_for_flying(const session *w, SDL_Scancode position);

/* Its keys as this user would press them, and what it does. */
state label_of(const session *w, const binding *b);
state purpose_of(const binding *b);

#endif
