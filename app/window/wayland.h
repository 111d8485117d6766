/* Shows pictures on Wayland through shared memory. SDL 2 would go through OpenGL, which without a
 * GPU is llvmpipe. */
#ifndef WINDOW_WAYLAND_H
#define WINDOW_WAYLAND_H

#include "seatless.h"
#include "swap_chain.h"

/* On the seatless surface if there is one, or else the window's. False if that is not on Wayland.
 */
bool open_wayland_chain(SDL_Window *window, const seatless *own, swap_chain *chain);

#endif
