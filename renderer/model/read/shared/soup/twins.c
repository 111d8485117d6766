/* A polygon's signature is a sum over its edges, which changes sign when an edge is reversed. So
 * inner edges cancel, and twins have opposite signatures however they were cut or numbered. */
#include "repairs.h"

#include <string.h>

static uint64_t stir(uint64_t x) {
    x = (x ^ x >> 31) * 0x9e3779b97f4a7c15;
    x = (x ^ x >> 29) * 0xd6e8feb86659fd93;
    return x ^ x >> 32;
}

static uint64_t signature(const soup *s, size_t first, size_t end) {
    uint64_t sum = 0;
    for (size_t t = first; t < end; t++) {
        uint64_t points[3];
        for (size_t c = 0; c < 3; c++) {
            const float *p = corner_position(s, 3 * t + c);
            uint32_t bits[3];
            memcpy(bits, (float[]){p[0] + 0.0f, p[1] + 0.0f, p[2] + 0.0f}, sizeof bits); /* no -0 */
            points[c] = stir(stir((uint64_t)bits[0] << 32 | bits[1]) + bits[2]);
        }
        for (size_t c = 0; c < 3; c++)
            sum += stir(points[c] + 3 * points[(c + 1) % 3]) -
                   stir(points[(c + 1) % 3] + 3 * points[c]);
    }
    return sum;
}

static uint64_t *slot_for(uint64_t *set, size_t mask, uint64_t key) {
    size_t slot = key & mask;
    for (int tries = 0; tries < 64 && set[slot] && set[slot] != key; tries++)
        slot = (slot + 1) & mask;
    return &set[slot];
}

void mark_twins(loader *l, soup *s) {
    size_t slots = 16;
    while (slots < s->triangle_count * 3 / 2) slots *= 2;
    uint64_t *set = allocate_temporary(l, slots, sizeof *set);
    for (int marking = 0; marking < 2; marking++) {
        for (size_t first = 0, end; first < s->triangle_count; first = end) {
            end = end_of_polygon(s, first);
            uint64_t key = signature(s, first, end);
            if (!marking)
                *slot_for(set, slots - 1, key) = key;
            else if (key && *slot_for(set, slots - 1, 0 - key) == 0 - key)
                for (size_t t = first; t < end; t++) s->marks[t] |= HAS_TWIN;
        }
    }
    arena_drop(&l->temporary, set);
}
