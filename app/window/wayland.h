/* Shows pictures on Wayland through shared memory. SDL 2 would go through OpenGL, which without a
 * GPU is llvmpipe. */
#ifndef WINDOW_WAYLAND_H
#define WINDOW_WAYLAND_H

#include "seatless.h"

#include <SDL.h>
#include <adjugate.h>

typedef struct wayland wayland;

/* On the seatless surface if there is one, or else the window's. NULL if that is not on Wayland. */
wayland *wayland_open(SDL_Window *window, const seatless *own);
void wayland_close(wayland *w);

/* False if the compositor has no buffer to spare just now. */
bool wayland_present(wayland *w, adj_target picture);

#endif
