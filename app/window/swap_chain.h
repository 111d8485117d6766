/* Buffers that we share with the window system, so that a picture is drawn where it is read. */
#ifndef WINDOW_SWAP_CHAIN_H
#define WINDOW_SWAP_CHAIN_H

#include <SDL.h>
#include <stdbool.h>

typedef struct swap_chain {
    void *state; /* NULL if there is no chain */
    /* Gives BGRA pixels that the system is not reading, or NULL if memory has run out. The
     * picture that was presented last can still be read, unless the size has changed. */
    void *(*acquire)(void *state, uint32_t width, uint32_t height);
    /* Shows those that were acquired last, and does not wait for that. */
    void (*present)(void *state);
    void (*close)(void *state);
} swap_chain;

#endif
