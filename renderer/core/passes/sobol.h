/* Points that fill a square evenly however many are taken: the first two dimensions of Sobol's. */
#ifndef ADJ_PASSES_SOBOL_H
#define ADJ_PASSES_SOBOL_H

#include <stdint.h>

enum { SEQUENCE_OF_PIXELS, SEQUENCE_OF_BUNDLES, SEQUENCE_OF_KEY_LIGHT, SEQUENCE_OF_BUNDLE_GRIDS };

/* Each `seed` scrambles it into another such sequence. The second dimension's direction numbers are
 * the rows of Pascal's triangle, modulo 2. */
static inline void sobol_point(uint32_t index, uint32_t seed, float out[2]) {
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
