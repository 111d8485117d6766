/* A running 64-bit hash. */
#ifndef BASE_HASH_H
#define BASE_HASH_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Each step can be undone, so one changed word always changes the hash. The factor is 2^64 over the
 * golden ratio. */
static inline uint64_t hash_word(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 29;
}

/* `values` may be NULL. */
static inline uint64_t hash_floats(uint64_t hash, const float *values, size_t count) {
    if (!values) return hash_word(hash, 0);
    hash = hash_word(hash, count);
    for (size_t i = 0; i < count; i++) {
        uint32_t bits;
        memcpy(&bits, values + i, sizeof bits);
        hash = hash_word(hash, bits);
    }
    return hash;
}

#endif
