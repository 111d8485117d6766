/* An SDL window with a streaming texture that frames are drawn straight into. */
#ifndef DISPLAY_H
#define DISPLAY_H

#include "model/base/failure.h"

#include <SDL.h>
#include <adjugate.h>

typedef struct display {
    SDL_Window *window;
    SDL_Renderer *presenter;
    SDL_Texture *texture;
    int width, height; /* of the texture, in pixels rather than screen points */
} display;

bool display_open(display *d, const int size[2], bool wait_for_refresh, failure *f);
void display_close(display *d);

/* Locks a texture of the window's present size. Follow it with one of the next two. */
bool display_begin(display *d, adj_target *target, failure *f);
void display_present(display *d);
void display_abandon(display *d);

double display_refresh_s(const display *d);

/* Pixels to a screen point. */
float display_density(const display *d);

#endif
