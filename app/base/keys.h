/* The keys that can be bound. A character stands for its own key, in lower case. */
#ifndef BASE_KEYS_H
#define BASE_KEYS_H

enum {
    KEY_NONE,
    KEY_ENTER = 0x100,
    KEY_ESCAPE,
    KEY_BACKSPACE,
    KEY_TAB,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_SHIFT,
    /* What the pointer does is bound as a key is. */
    KEY_DRAG,
    KEY_WHEEL,
    KEY_CLICK,
    KEY_DOUBLE_CLICK,
    KEY_F0, /* F1 to F12 follow */
    KEY_COUNT = KEY_F0 + 13,
    WITH_CTRL = 1 << 12 /* is added to a key, which then no longer means itself */
};

typedef int key;

typedef struct key_name {
    char text[32];
} key_name;

/* As on a US keyboard, such as "T", "Ctrl+E" or "PgUp". */
key_name name_of_key(key k);

/* The reverse, for a key without Ctrl. KEY_NONE if there is no such key. */
key key_named(const char *name);

#endif
