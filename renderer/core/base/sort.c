/* A bottom-up merge sort. Unlike qsort it never allocates, and its inner loop has no branch to
 * mispredict. */
#include "sort.h"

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
