/* Light culling. In: a batch's positions. Out: the lights that may reach any of them. */
#ifndef SHADE_LIGHT_CULLING_H
#define SHADE_LIGHT_CULLING_H

#include "core/state/light_index.h"
#include "core/state/vectors.h"

typedef struct light_search {
    float low[3], high[3];   /* the box around the positions */
    const uint64_t *sets[6]; /* a light must be in them all */
} light_search;

static light_search begin_light_search(const light_index *index, receivers r) {
    light_search s;
    for (int axis = 0; axis < 3; axis++) {
        vf low = vf_splat(INFINITY), high = -low;
        FOR_EACH_VECTOR (i, r.count) {
            low = vf_min(vf_load(r.positions[axis] + i), low);
            high = vf_max(vf_load(r.positions[axis] + i), high);
        }
        s.low[axis] = low[0];
        s.high[axis] = high[0];
        for (int lane = 1; lane < LANES; lane++) {
            s.low[axis] = min_f(low[lane], s.low[axis]);
            s.high[axis] = max_f(high[lane], s.high[axis]);
        }
        s.sets[axis] = index->begun + set_of_slab(index, axis, slab_of(index, axis, s.high[axis]));
        s.sets[3 + axis] =
            index->not_ended + set_of_slab(index, axis, slab_of(index, axis, s.low[axis]));
    }
    return s;
}

/* A bit for each of the lights of one word. */
INLINE uint64_t lights_in_slabs(const light_search *s, size_t word) {
    return s->sets[0][word] & s->sets[1][word] & s->sets[2][word] & s->sets[3][word] &
           s->sets[4][word] & s->sets[5][word];
}

INLINE bool reaches_box(const light_reach *reach, const light_search *s) {
    float gap[3];
    for (int k = 0; k < 3; k++)
        gap[k] = max_f(max_f(s->low[k] - reach->centre[k], reach->centre[k] - s->high[k]), 0);
    return !(dot3(gap, gap) > reach->radius * reach->radius);
}

INLINE bool reaches_any(const light_reach *reach, v3 positions) {
    v3 away = v3_sub(positions, v3_splat(reach->centre));
    return !mask_all(vf_less(vf_splat(reach->radius * reach->radius), v3_dot(away, away)));
}

#endif
