#include "array.h"

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

void *extend_array(array *a, size_t more, size_t item_size) {
    assert(item_size > 0 && a->count <= a->capacity);
    if (!a->items || more > a->capacity - a->count) {
        size_t capacity = a->count + (more > a->count ? more : a->count) + 16;
        void *items = capacity > more && capacity < SIZE_MAX / item_size
                          ? realloc(a->items, capacity * item_size)
                          : NULL;
        a->out_of_memory |= !items;
        if (!items) return NULL;
        a->items = items;
        a->capacity = capacity;
    }
    a->count += more;
    return (char *)a->items + (a->count - more) * item_size;
}
