/* In: every worker's bin for one tile. Out: its entries, nearest first, and the slots of its sorted
 * primitives.
 */
#ifndef ADJ_PIPELINE_TILE_ENTRIES_H
#define ADJ_PIPELINE_TILE_ENTRIES_H

#include "core/base/sort.h"
#include "core/raster/primitive.h"
#include "worker.h"

static bool reserve(worker_set *all, buffer *b, size_t bytes, size_t kept_bytes) {
    if (buffer_reserve(b, bytes, kept_bytes)) return true;
    all->status = ADJ_ERROR_MEMORY;
    return false;
}

static bool keep_going(const pass *p, worker_set *all, const worker *w) {
    const adj_frame *f = p->frame;
    if (w->index == 0 && f->should_cancel && f->should_cancel(f->cancel_user))
        all->status = ADJ_CANCELLED;
    return atomic_load_explicit(&all->status, memory_order_relaxed) == ADJ_OK;
}

/* An entry's index depends on which thread binned it. Equally near entries go in the order of their
 * draws instead, so that a frame always takes the same work and the same memory. */
static void order_ties(const pass *p, const bin_entry *entries, uint64_t *keys, uint64_t *spare,
                       size_t count) {
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && keys[end] >> 32 == keys[first] >> 32;) end++;
        if (end - first == 1) continue;
        for (size_t i = first; i < end; i++) {
            const bin_entry *e = &entries[(uint32_t)keys[i]];
            uint64_t place = (uint64_t)p->draws[e->draw].first_pack * PACK_CLUSTERS + e->cluster;
            keys[i] = place << 32 | (uint32_t)keys[i];
        }
        memmove(keys + first, adj_sort(keys + first, spare, end - first),
                (end - first) * sizeof *keys);
    }
}

/* The tile's entries from every worker's bins, nearest first, in the low halves of the keys. */
static uint64_t *sort_entries(const tile *t, worker_set *all, buffer *keys, size_t *count) {
    const bin_entry *entries = all->store.entries;
    size_t n = 0;
    /* Each worker has a bin for this tile, and one that every tile reads. */
    const uint32_t bins[2] = {t->index, t->pass->tile_count};
    for (uint32_t k = 0; k < 2 * all->count; k++) {
        uint32_t index = *last_entry(&all->each[k / 2]->bins, bins[k % 2]);
        for (; index != ADJ_NONE; index = entries[index].next, n++) {
            if (!reserve(all, keys, 2 * (n + 1) * sizeof(uint64_t), n * sizeof(uint64_t)))
                return NULL;
            ((uint64_t *)keys->data)[n] = sort_key(-entries[index].nearest, index);
        }
    }
    *count = n;
    if (!n) return NULL;
    uint64_t *front = keys->data, *back = front + n, *sorted = adj_sort(front, back, n);
    order_ties(t->pass, entries, sorted, sorted == front ? back : front, n);
    return sorted;
}

typedef struct tile_entries {
    const uint64_t *keys; /* of the clusters that are rasterized; their low halves are entries */
    size_t count;
    const primitive *sorted; /* the kind that has the slots, if there are any */
    slot_list slots;
} tile_entries;

/* It is empty if there is no memory. Of two at one depth, the earlier slot comes first. An entry's
 * first 64 bits are its cluster's slots. */
static slot_list sort_slots(const tile *t, worker_set *all, worker *w, const uint64_t *entry_keys,
                            size_t entry_count) {
    const pass *p = t->pass;
    size_t count = 0;
    for (size_t i = 0; i < entry_count; i++)
        count +=
            (size_t)__builtin_popcountll(all->store.entries[(uint32_t)entry_keys[i]].triangles[0]);
    if (!count || !reserve(all, &w->slot_keys, 2 * count * sizeof(uint64_t), 0))
        return (slot_list){0};
    uint64_t *keys = w->slot_keys.data, *next = keys;
    for (size_t i = 0; i < entry_count; i++) {
        const bin_entry *entry = &all->store.entries[(uint32_t)entry_keys[i]];
        uint32_t first = p->draws[entry->draw].first_slot + entry->cluster * CLUSTER_VERTICES;
        for (uint64_t bits = entry->triangles[0]; bits; bits &= bits - 1) {
            float depth = p->slots.depths[first + lowest_bit(bits)];
            *next = sort_key(-depth, first + lowest_bit(bits));
            next += depth <= t->drawn.near_limit;
        }
    }
    return (slot_list){adj_radix_sort(keys, keys + count, (size_t)(next - keys)),
                       (size_t)(next - keys)};
}

static tile_entries list_entries(const tile *t, worker_set *all, worker *w) {
    size_t count = 0, sorted_count = 0;
    uint64_t *keys = t->drawn.near_limit > 0 ? sort_entries(t, all, &w->keys, &count) : NULL;
    if (!keys || !t->pass->slots.shapes) return (tile_entries){keys, .count = count};
    uint64_t *sorted_keys = (uint64_t *)w->keys.data + (keys == w->keys.data ? count : 0);
    tile_entries e = {.keys = keys};
    for (size_t i = 0; i < count; i++) {
        const prepared_draw *d = &t->pass->draws[all->store.entries[(uint32_t)keys[i]].draw];
        if (d->is_sorted) {
            sorted_keys[sorted_count++] = keys[i];
            e.sorted = d->primitive;
        } else {
            keys[e.count++] = keys[i];
        }
    }
    e.slots = sort_slots(t, all, w, sorted_keys, sorted_count);
    return e;
}

#endif
