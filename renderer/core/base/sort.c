/* A bottom-up merge sort, and a radix sort. Unlike qsort they never allocate, and their inner loops
 * have no branch to mispredict. */
#include "sort.h"

#include "scalar.h"

static void merge(const uint64_t *a, const uint64_t *a_end, const uint64_t *b_end, uint64_t *out) {
    const uint64_t *b = a_end;
    while (a < a_end && b < b_end) {
        size_t from_b = *b < *a;
        *out++ = from_b ? *b : *a;
        a += 1 - from_b;
        b += from_b;
    }
    while (a < a_end) *out++ = *a++;
    while (b < b_end) *out++ = *b++;
}

uint64_t *adj_sort(uint64_t *keys, uint64_t *spare, size_t count) {
    for (size_t run = 1; run < count; run *= 2) {
        for (size_t start = 0; start < count; start += 2 * run) {
            size_t middle = start + run < count ? start + run : count;
            size_t end = middle + run < count ? middle + run : count;
            merge(keys + start, keys + middle, keys + end, spare + start);
        }
        uint64_t *merged = spare;
        spare = keys;
        keys = merged;
    }
    return keys;
}

/* Least significant digit first, over just the bits in which the keys differ. */
uint64_t *adj_radix_sort(uint64_t *keys, uint64_t *spare, size_t count) {
    enum { FEW_KEYS = 96, MANY_KEYS = 2048, WIDEST_DIGIT = 11, NARROW_DIGIT = 8 };
    if (count < FEW_KEYS || count > UINT32_MAX) return adj_sort(keys, spare, count);
    uint32_t least = UINT32_MAX, most = 0, starts[1 << WIDEST_DIGIT];
    for (size_t i = 0; i < count; i++) {
        least = min_u(least, (uint32_t)(keys[i] >> 32));
        most = max_u(most, (uint32_t)(keys[i] >> 32));
    }
    if (least == most) return keys;
    uint32_t bits = 32 - (uint32_t)__builtin_clz(most - least);
    uint32_t width =
                 divide_up(bits, divide_up(bits, count < MANY_KEYS ? NARROW_DIGIT : WIDEST_DIGIT)),
             mask = (1U << width) - 1;
    for (uint32_t shift = 0; shift < bits; shift += width) {
        memset(starts, 0, sizeof *starts << width);
        for (size_t i = 0; i < count; i++)
            starts[((uint32_t)(keys[i] >> 32) - least) >> shift & mask]++;
        for (uint32_t digit = 0, sum = 0; digit <= mask; digit++) {
            sum += starts[digit];
            starts[digit] = sum - starts[digit];
        }
        for (size_t i = 0; i < count; i++)
            spare[starts[((uint32_t)(keys[i] >> 32) - least) >> shift & mask]++] = keys[i];
        uint64_t *sorted = spare;
        spare = keys;
        keys = sorted;
    }
    return keys;
}
