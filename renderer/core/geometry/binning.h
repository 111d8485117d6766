/* Bin. In: a cluster or a triangle, and the pixels that it may cover. Out: entries in their tiles'
 * bins. */
#ifndef ADJ_GEOMETRY_BINNING_H
#define ADJ_GEOMETRY_BINNING_H

#include "core/simd/simd.h"
#include "core/state/pass.h"
#include "core/state/tile_bins.h"

/* What culling leaves of a cluster. */
typedef struct visible_cluster {
    bin_entry entry; /* with no triangles or quads yet */
    uint32_t triangle_count;
    box pixels;
    float nearest;
} visible_cluster;

static bin_entry *new_entry(tile_bins *out, uint32_t tile, const bin_entry *model) {
    entry_store *store = out->store;
    if (out->next_entry == out->end_entry) {
        uint64_t start = atomic_fetch_add(&store->claimed, ENTRY_BLOCK);
        out->next_entry =
            start + ENTRY_BLOCK <= store->capacity ? (uint32_t)start : store->capacity;
        out->end_entry = out->next_entry + ENTRY_BLOCK;
    }
    uint32_t index = out->next_entry++, *last = last_entry(out, tile);
    if (index >= store->capacity) return &out->spilled;
    bin_entry *entry = &store->entries[index];
    *entry = *model;
    entry->next = *last;
    *last = index;
    return entry;
}

INLINE void extend_entry(bin_entry *entry, box pixels, int32_t column, int32_t row) {
    int32_t x = column * TILE_QUADS, y = row * TILE_QUADS;
    entry->left = (uint8_t)min_i(entry->left, max_i((pixels.left >> 2) - x, 0));
    entry->top = (uint8_t)min_i(entry->top, max_i((pixels.top >> 2) - y, 0));
    entry->right = (uint8_t)max_i(entry->right, min_i((pixels.right >> 2) - x, TILE_QUADS - 1));
    entry->bottom = (uint8_t)max_i(entry->bottom, min_i((pixels.bottom >> 2) - y, TILE_QUADS - 1));
}

INLINE box tiles_of(box pixels) {
    return (box){pixels.left / TILE, pixels.top / TILE, pixels.right / TILE, pixels.bottom / TILE};
}

INLINE void add_to_tile(const pass *p, tile_bins *out, const bin_entry *model, uint32_t triangle,
                        box pixels, float nearest, int32_t column, int32_t row) {
    uint32_t tile = (uint32_t)(row * p->tiles_across + column);
    uint32_t last = *last_entry(out, tile);
    bin_entry *entry = last == ADJ_NONE ? NULL : &out->store->entries[last];
    if (!entry || entry->cluster != model->cluster || entry->draw != model->draw)
        entry = new_entry(out, tile, model);
    entry->triangles[triangle / 64] |= (uint64_t)1 << triangle % 64;
    entry->nearest = max_f(entry->nearest, nearest);
    extend_entry(entry, pixels, column, row);
}

static void bin_whole_cluster(const pass *p, tile_bins *out, bin_entry model,
                              uint32_t triangle_count, box pixels, float nearest) {
    box tiles = tiles_of(pixels);
    model.nearest = nearest;
    model.triangles[0] = triangle_count >= 64 ? UINT64_MAX : ((uint64_t)1 << triangle_count) - 1;
    model.triangles[1] = triangle_count > 64 ? UINT64_MAX >> (128 - triangle_count) : 0;
    if (p->traversal == ADJ_TRAVERSAL_SCREEN) {
        extend_entry(new_entry(out, p->tile_count, &model), (box){0, 0, TILE, TILE}, 0, 0);
        return;
    }
    for (int32_t row = tiles.top; row <= tiles.bottom; row++)
        for (int32_t column = tiles.left; column <= tiles.right; column++)
            extend_entry(new_entry(out, (uint32_t)(row * p->tiles_across + column), &model), pixels,
                         column, row);
}

#endif
