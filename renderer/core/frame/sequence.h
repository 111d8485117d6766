/* Points that fill a square evenly however many are taken: the first two dimensions of Sobol's. */
#ifndef ADJ_FRAME_SEQUENCE_H
#define ADJ_FRAME_SEQUENCE_H

#include <stdint.h>

/* Each `seed` gives another such sequence. */
static inline void even_point(uint32_t index, uint32_t seed, float out[2]) {
    uint32_t x = seed * 0x9e3779b9U, y = seed * 0x85ebca6bU;
    for (uint32_t bit = 1U << 31, pascal = bit; index;
         index >>= 1, bit >>= 1, pascal ^= pascal >> 1) {
        x ^= index & 1 ? bit : 0;
        y ^= index & 1 ? pascal : 0;
    }
    out[0] = (float)(x >> 8) * 0x1p-24f;
    out[1] = (float)(y >> 8) * 0x1p-24f;
}

#endif
