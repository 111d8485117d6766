/* An array that grows. Start it zeroed, and free its items. */
#ifndef BASE_ARRAY_H
#define BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

typedef struct array {
    void *items;
    size_t count, capacity;
    bool out_of_memory; /* something could not be added */
} array;

/* Room for `more` items at its end, or NULL. */
void *extend_array(array *a, size_t more, size_t item_size);

#endif
