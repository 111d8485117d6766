/* Shows pictures on Wayland through shared memory. SDL 2 would go through OpenGL, which without a
 * GPU is llvmpipe. */
#ifndef WINDOW_WAYLAND_H
#define WINDOW_WAYLAND_H

#include <SDL.h>
#include <adjugate.h>

typedef struct wayland wayland;

/* NULL unless the window is on Wayland. */
wayland *wayland_open(SDL_Window *window);
void wayland_close(wayland *w);

/* False if the compositor has no buffer to spare just now. */
bool wayland_present(wayland *w, adj_target picture);

#endif
