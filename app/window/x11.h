/* Shows pictures on X11 through shared memory. SDL would wait for the server to copy each one. Here
 * there are two buffers, and the next picture is drawn while the server copies the last. */
#ifndef WINDOW_X11_H
#define WINDOW_X11_H

#include "swap_chain.h"

/* False if the window is not on X11, or if the server cannot share our memory or our format. */
bool open_x11_chain(SDL_Window *window, swap_chain *chain);

#endif
