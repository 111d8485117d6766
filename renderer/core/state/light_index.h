/* An index of a frame's lights, which finds those that may reach a box.
 *
 * Each axis is cut into slabs. A slab has two sets of lights, with a bit for each light: those
 * whose reach begins in or before it, and those whose reach ends in or after it. A light can reach
 * a box only if it is in the right one of those at each of the box's six faces. The index is in the
 * world, and so serves every pass. */
#ifndef STATE_LIGHT_INDEX_H
#define STATE_LIGHT_INDEX_H

#include "core/base/scalar.h"

enum { LIGHT_SLABS = 128, LIGHTS_PER_WORD = 64 };

/* Its centre is measured from the passes' origin. */
typedef struct light_reach {
    float centre[3], radius; /* infinite for a light with no range */
} light_reach;

typedef struct light_index {
    const light_reach *reaches;        /* by light; NULL if there is nothing to cull by */
    const uint64_t *begun, *not_ended; /* by axis, slab and word */
    size_t words;
    float low[3], slabs_per_unit[3];
    bool has_local_lamps; /* a point or spot light shines */
} light_index;

/* The outer slabs have no end. */
static inline size_t slab_of(const light_index *index, int axis, float x) {
    return (size_t)clamp_f((x - index->low[axis]) * index->slabs_per_unit[axis], 0,
                           LIGHT_SLABS - 1);
}

/* Where a slab's set starts. */
static inline size_t set_of_slab(const light_index *index, int axis, size_t slab) {
    return ((size_t)axis * LIGHT_SLABS + slab) * index->words;
}

#endif
