/* All that the viewer and a front end say to each other: events one way, and requests the other. */
#ifndef VIEWER_HOST_H
#define VIEWER_HOST_H

#include "base/caption.h"
#include "base/keys.h"

typedef enum event_kind {
    EVENT_KEY_DOWN,
    EVENT_KEY_UP,
    EVENT_POINTER_MOVE,
    EVENT_POINTER_LEAVE,
    EVENT_BUTTON_DOWN,
    EVENT_BUTTON_UP,
    EVENT_WHEEL
} event_kind;

typedef enum button { NO_BUTTON, LEFT_BUTTON, MIDDLE_BUTTON, RIGHT_BUTTON } button;

typedef struct event {
    event_kind kind;
    key key;         /* that the user means, with WITH_CTRL if that is held; or KEY_NONE */
    key place;       /* the key that a US keyboard has there */
    bool is_shifted; /* other than to type the key */
    bool is_repeat;
    int x, y;      /* of the pointer, in the picture's pixels */
    button button; /* during a move, one that is held */
    int clicks;    /* the presses that came quickly in one place */
    float notches; /* of the wheel, away from the user */
} event;

/* Any function may be NULL, and what needs it is then not offered. */
typedef struct host {
    void *user;
    bool
        is_embedded; /* in another program, which decides when it ends, its threads and its paths */
    bool forgives_mistakes; /* there is no command line to go back to, so none is fatal */
    uint32_t
        spare_threads; /* that each piece of long work may have; with none, it is done at once */
    double refresh_s;  /* of the display; default: a sixtieth of a second */
    bool has_own_controls; /* it shows the menu, the tour and the messages itself */
    bool has_own_help;

    bool (*keeps_key)(key k); /* for itself */
    /* What the user's keyboard calls a key; with `by_place`, whichever is in its US position. */
    key_name (*name_key)(key k, bool by_place);
    key (*place_of)(key k); /* the US position of the key that gives it */
    /* Whether a key, or else the pointer too, waits to be handled. A slow frame gives way to it. */
    bool (*has_input)(bool of_pointer_too);
    /* Asks for a turn, from any thread. Without it, files are loaded on the viewer's own thread. */
    void (*wake)(void);

    /* Where to draw, while the last picture may still be on its way to the screen. They are of the
     * image's size, or NULL if memory has run out. Default: the image's own. */
    void *(*next_pixels)(void *user);

    void (*set_title)(void *user, const char *name);
    bool (*is_fullscreen)(void *user);
    void (*set_fullscreen)(void *user, bool on);
    bool (*copy_text)(void *user, const char *text);
    /* It may give a message for the user. */
    bool (*save_picture)(void *user, adj_target picture, const adj_look *look, caption *message,
                         failure *f);
} host;

#endif
