#include "arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct holding {
    struct holding *previous;
    void *thing;
    void (*release)(void *);
    alignas(16) char memory[];
} holding;

void *arena_allocate(arena *a, size_t size) {
    holding *h = size < PTRDIFF_MAX - sizeof *h ? calloc(1, sizeof *h + size) : NULL;
    if (!h) return NULL;
    h->previous = a->last;
    h->thing = h->memory;
    a->last = h;
    return h->memory;
}

bool arena_adopt(arena *a, void *thing, void (*release)(void *)) {
    if (!arena_allocate(a, 0)) {
        release(thing);
        return false;
    }
    a->last->thing = thing;
    a->last->release = release;
    return true;
}

static void unlink_holding(holding **link) {
    holding *h = *link;
    *link = h->previous;
    if (h->release) h->release(h->thing);
    free(h);
}

void arena_drop(arena *a, const void *thing) {
    holding **link = &a->last;
    while (*link && (*link)->thing != thing) link = &(*link)->previous;
    if (*link) unlink_holding(link);
}

void arena_release(arena *a) {
    while (a->last) unlink_holding(&a->last);
}
