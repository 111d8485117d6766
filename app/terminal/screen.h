/* Lays out the picture and the text, and sends the terminal only what has changed. */
#ifndef TERMINAL_SCREEN_H
#define TERMINAL_SCREEN_H

#include "graphics.h"
#include "texts.h"
#include "tty.h"

typedef struct screen {
    graphics_kind graphics;
    tty_size size;
    bool shows_controls;
    int scrolled_lines; /* of the help, or of the pane at the side */
    pane *panels;       /* the overlays' own, where the picture is too coarse for them */

    /* In cells. The first is empty while the help is shown, and the second may be. */
    rect picture, side;
    int controls_line; /* of the side pane, where they start */

    /* What the terminal has. */
    bool is_cleared;
    rect sent_picture;
    guint64 sent_hash;
    GString *sent_text;
} screen;

void start_screen(screen *s, graphics_kind graphics, viewer *v);
void end_screen(screen *s, viewer *v);

/* Gives the viewer an image that suits the room that the text leaves. */
bool fit_screen(screen *s, viewer *v, failure *f);

/* Returns whether it sent anything. */
bool show_screen(screen *s, session *shown, double fps);

#endif
