/* Things that are all released together, so that giving up halfway leaks nothing. */
#ifndef MODEL_BASE_ARENA_H
#define MODEL_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

typedef struct arena {
    struct holding *last;
} arena;

/* Zeroed, and aligned for cglm. NULL on failure. */
void *arena_allocate(arena *a, size_t size);

/* Takes ownership even if it fails, in which case the thing is released at once. */
bool arena_adopt(arena *a, void *thing, void (*release)(void *));

/* Releases one thing ahead of the rest. */
void arena_drop(arena *a, const void *thing);
void arena_release(arena *a);

#endif
