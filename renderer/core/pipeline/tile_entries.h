/* In: every worker's bin for one tile. Out: its entries, nearest first, with those of splats apart.
 */
#ifndef ADJ_PIPELINE_TILE_ENTRIES_H
#define ADJ_PIPELINE_TILE_ENTRIES_H

#include "core/base/sort.h"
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

/* Their keys, whose low halves are their indices. */
typedef struct tile_entries {
    const uint64_t *meshes, *splats;
    size_t mesh_count, splat_count;
} tile_entries;

static tile_entries list_entries(const tile *t, worker_set *all, worker *w) {
    size_t count = 0;
    uint64_t *keys = sort_entries(t, all, &w->keys, &count);
    if (!keys || !t->pass->splats.slots) return (tile_entries){keys, .mesh_count = count};
    uint64_t *spare = (uint64_t *)w->keys.data + (keys == w->keys.data ? count : 0);
    tile_entries e = {keys, spare, 0, 0};
    for (size_t i = 0; i < count; i++) {
        if (t->pass->draws[all->store.entries[(uint32_t)keys[i]].draw].as_splats)
            spare[e.splat_count++] = keys[i];
        else
            keys[e.mesh_count++] = keys[i];
    }
    return e;
}

#endif
