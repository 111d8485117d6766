/* "Did you mean": the nearest spelling of a mistyped word. */
#ifndef SUGGESTION_H
#define SUGGESTION_H

#include <stddef.h>

typedef struct suggestion {
    const char *word, *best; /* `best` is NULL while no candidate is close */
    size_t distance;
} suggestion;

void consider(suggestion *s, const char *candidate);

#endif
