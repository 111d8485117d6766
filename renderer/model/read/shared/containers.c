#include "containers.h"

#include <assert.h>
#include <jansson.h>

enum { WORTH_RELEASING_BYTES = 1 << 16 };

void *append(loader *l, list *to, size_t item_size) {
    assert(item_size > 0 && to->count <= to->capacity);
    if (to->count == to->capacity) {
        void *old = to->items;
        size_t used = to->count * item_size;
        to->capacity = 2 * to->capacity + 4;
        to->items = copy_of(allocate_temporary(l, to->capacity, item_size), old, used);
        if (used > WORTH_RELEASING_BYTES) arena_drop(&l->temporary, old);
    }
    return (char *)to->items + to->count++ * item_size;
}

static void release_places(void *places) { json_decref(places); }

void **named(loader *l, name_table *table, const char *name) {
    if (!table->places) {
        table->places = json_object();
        release_later(l, table->places, release_places);
    }
    const json_t *place = json_object_get(table->places, name);
    if (place) return (void **)table->things.items + json_integer_value(place);
    if (json_object_set_new_nocheck(table->places, name,
                                    json_integer((json_int_t)table->things.count)))
        require(l, ADJ_ERROR_MEMORY);
    return append(l, &table->things, sizeof(void *));
}

void *find_named(const name_table *table, const char *name) {
    const json_t *place = json_object_get(table->places, name);
    return place ? ((void **)table->things.items)[json_integer_value(place)] : NULL;
}

char *borrow_text(loader *l, const char *text, size_t length) {
    return copy_of(allocate_temporary(l, length + 1, 1), text, length);
}
