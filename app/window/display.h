/* An SDL window, and the picture that is streamed to it. With no GPU, and always on Wayland, the
 * picture is drawn straight into a buffer of the window system's. Otherwise it is in memory of our
 * own, since overlays and screenshots read it and a locked texture may be write-only. */
#ifndef WINDOW_DISPLAY_H
#define WINDOW_DISPLAY_H

#include "base/messages.h"
#include "wayland.h"

typedef struct display {
    SDL_Window *window;
    seatless seatless; /* if it has a surface, the window is a dummy */
    swap_chain chain;  /* or the next, or the two after that */
    bool draws_in_surface;
    SDL_Renderer *presenter;
    SDL_Texture *texture;
    bool waits_for_refresh;
    adj_target picture; /* in pixels rather than screen points */
} display;

bool display_open(display *d, const int size[2], bool wait_for_refresh, failure *f);
void display_close(display *d);

/* Fits the picture to the window's present size. */
bool display_begin(display *d, failure *f);
/* Call it before each picture is drawn. It gives the picture's pixels, which may be others than
 * the last picture's; or NULL if memory has run out. */
void *display_acquire(display *d);
/* False if it must be tried again. */
bool display_present(display *d);

double display_refresh_s(const display *d);

/* Pixels to a screen point. */
float display_density(const display *d);

#endif
