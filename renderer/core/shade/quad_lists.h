/* In: one layer of a tile. Out: its quads that show one triangle, and the vectors of its others,
 * both taken one draw at a time. */
#ifndef SHADE_QUAD_LISTS_H
#define SHADE_QUAD_LISTS_H

#include "runs.h"

enum { TILE_VECTORS = TILE_PIXELS / LANES };

/* An item is a pixel, and above that the lanes of its vector that are still to be shaded. */
enum { ITEM_LANES_SHIFT = 12 };

typedef struct item_list {
    alignas(64) int32_t items[TILE_VECTORS + LANES];
    int32_t groups[TILE_VECTORS + LANES]; /* of each one's first lane */
    size_t count;
} item_list;

typedef struct quad_lists {
    item_list whole; /* the first vector of each quad */
    item_list mixed;
} quad_lists;

INLINE size_t item_pixel(int32_t item) { return (size_t)item % TILE_PIXELS; }
INLINE uint32_t item_lanes(int32_t item) { return (uint32_t)item >> ITEM_LANES_SHIFT; }

INLINE void add_item(item_list *list, const tile_samples *s, const int32_t *records, size_t pixel,
                     uint32_t lanes) {
    assert(lanes && list->count < TILE_VECTORS);
    list->groups[list->count] = record_words(s)[records[pixel + lowest_bit(lanes)] + RECORD_GROUP];
    list->items[list->count++] = (int32_t)(pixel | lanes << ITEM_LANES_SHIFT);
}

INLINE void list_quads(const tile_samples *s, const int32_t *records, int32_t layer_index,
                       quad_lists *restrict out) {
    out->whole.count = out->mixed.count = 0;
    for (size_t first = 0; first < TILE_PIXELS; first += QUAD_PIXELS) {
        vi parts[QUAD_PIXELS / LANES], differences = vi_splat(0);
        bool is_complete = true;
        UNROLL
        for (size_t k = 0; k < QUAD_PIXELS / LANES; k++) {
            bool exists = has_layer(s, first + k * LANES, layer_index);
            parts[k] = exists ? vi_load(records + first + k * LANES) : vi_splat(NO_RECORD);
            is_complete &= exists;
        }
        int32_t record = is_complete ? records[first] : NO_RECORD;
        UNROLL
        for (size_t k = 0; k < QUAD_PIXELS / LANES; k++) differences |= parts[k] ^ record;
        if (mask_all(vi_equal(differences, vi_splat(0)))) {
            if (record != NO_RECORD) add_item(&out->whole, s, records, first, ALL_LANES);
            continue;
        }
        UNROLL
        for (size_t k = 0; k < QUAD_PIXELS / LANES; k++) {
            uint32_t lanes = ALL_LANES ^ mask_bits(vi_negative(parts[k]));
            if (lanes) add_item(&out->mixed, s, records, first + k * LANES, lanes);
        }
    }
}

/* Moves the items of one group out of the list, in their order, and returns how many they are. */
static size_t take_group(item_list *list, int32_t group, int32_t *taken) {
    size_t count = 0, left = 0;
    FOR_EACH_VECTOR (i, list->count) {
        vi items = vi_load(list->items + i), groups = vi_load(list->groups + i);
        uint32_t lanes = lanes_below((uint32_t)list->count, (uint32_t)i);
        uint32_t same = lanes & mask_bits(vi_equal(groups, vi_splat(group)));
        vi_store(taken + count, vi_compress(same, items));
        vi_store(list->items + left, vi_compress(lanes ^ same, items));
        vi_store(list->groups + left, vi_compress(lanes ^ same, groups));
        count += count_bits(same);
        left += count_bits(lanes ^ same);
    }
    list->count = left;
    return count;
}

#endif
