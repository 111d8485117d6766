/* Sorted primitives are blended in the order of their centres, and not tested against each other's
 * depths. Each has a slot, which its cluster fills when it is binned. */
#ifndef STATE_SLOTS_H
#define STATE_SLOTS_H

#include <stddef.h>
#include <stdint.h>

enum { SLOT_FLOATS = 8, MAX_SLOTS = INT32_MAX / SLOT_FLOATS, NO_SLOT = -1 };

typedef struct slots {
    float *
        shapes; /* SLOT_FLOATS each, which only the primitive understands; NULL if there are none */
    float *depths;
} slots;

/* A tile's slots from near to far. Each key's low half is a slot. */
typedef struct slot_list {
    const uint64_t *keys;
    size_t count;
} slot_list;

#endif
