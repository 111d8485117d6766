#ifndef ADJ_BASE_SORT_H
#define ADJ_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Sorts ascending, and returns whichever of the two arrays holds the result. */
uint64_t *adj_sort(uint64_t *keys, uint64_t *spare, size_t count);

/* The same by the high halves alone, in a time that is in proportion to the count. The low halves
 * must be ascending at first. */
uint64_t *adj_radix_sort(uint64_t *keys, uint64_t *spare, size_t count);

/* A key that sorts by `value`, and carries `index` in its low half. */
static inline uint64_t sort_key(float value, uint32_t index) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (uint64_t)(bits >> 31 ? ~bits : bits | 1U << 31) << 32 | index;
}

#endif
