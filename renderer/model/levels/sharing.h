/* Which positions lie in more than one of a round's groups. It is a hash table that keeps no keys,
 * so it may call a position shared that is not, but never the reverse. */
#ifndef LEVELS_SHARING_H
#define LEVELS_SHARING_H

#include "piece.h"

#include <stdatomic.h>

typedef struct sharing_table {
    atomic_uint *slots; /* zero, a group's number plus one, or ADJ_NONE for several */
    uint32_t count;
} sharing_table;

static inline atomic_uint *slot_of(const sharing_table *t, const float position[3]) {
    return &t->slots[(uint64_t)hash_position(position) * t->count >> 32];
}

/* The result does not depend on the order in which threads call it. */
static inline void claim_position(const sharing_table *t, const float position[3], uint32_t group) {
    atomic_uint *slot = slot_of(t, position);
    unsigned owner = atomic_load_explicit(slot, memory_order_relaxed);
    if (owner == 0 && atomic_compare_exchange_strong(slot, &owner, group + 1)) return;
    if (owner != group + 1) atomic_store_explicit(slot, ADJ_NONE, memory_order_relaxed);
}

/* With no table, every position is. */
static inline bool is_shared(const sharing_table *t, const float position[3]) {
    return !t->slots || *slot_of(t, position) == ADJ_NONE;
}

#endif
