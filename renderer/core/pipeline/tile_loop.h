/* The tile loop. In: one tile's bins. Out: its finished pixels. All between stays in the cache.
 *
 * Clusters are drawn nearest first, and translucent ones follow all the opaque ones. */
#ifndef ADJ_PIPELINE_TILE_LOOP_H
#define ADJ_PIPELINE_TILE_LOOP_H

#include "core/base/platform.h"
#include "core/base/sort.h"
#include "core/debug/note_owners.h"
#include "core/raster/rasterize.h"
#include "core/shade/patches.h"
#include "layer_loop.h"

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
static const uint64_t *sort_entries(const tile *t, worker_set *all, buffer *keys, size_t *count) {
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

static void shade_for_alpha(void *context, const prepared_draw *d) {
    worker *w = context;
    find_alpha(&w->cluster.tile, records_of(&w->samples), d, &w->shading.batch,
               w->shading.graininess);
}

/* Draws either the opaque entries or the translucent ones. Returns whether it left any out. */
INLINE bool rasterize_entries(const tile *t, worker_set *all, worker *w, const uint64_t *keys,
                              size_t count, bool translucent) {
    enum { ENTRIES_PER_POLL = 64, PREFETCH_AHEAD = 2 };
    const pass *p = t->pass;
    const bin_entry *entries = all->store.entries;
    bool any_left_out = false;
    for (size_t i = 0; i < count; i++) {
        const bin_entry *e = &entries[(uint32_t)keys[i]];
        bool left_out = p->draws[e->draw].translucent != translucent;
        any_left_out |= left_out;
        if (left_out || is_hidden(t, &w->samples, e)) continue;
        if ((i + 1) % ENTRIES_PER_POLL == 0 && !keep_going(p, all, w)) return false;
        if (i + PREFETCH_AHEAD < count)
            prefetch_entry(p, &entries[(uint32_t)keys[i + PREFETCH_AHEAD]]);
        w->counters.triangles_drawn += rasterize_cluster(e, &w->cluster, &w->queues, &w->samples);
    }
    return any_left_out;
}

/* Returns the tile's samples, or NULL if it has nothing in it. */
static const tile_samples *rasterize_tile(const tile *t, worker_set *all, worker *w) {
    const pass *p = t->pass;
    tile_samples *s = &w->samples;
    batch *b = &w->shading.batch;
    size_t count = 0;
    const uint64_t *keys = sort_entries(t, all, &w->keys, &count);
    if (!keys || !reserve(all, &s->group_draws, count * sizeof(uint32_t), 0) ||
        !reserve(all, &w->shading.lists, count * sizeof(run_list), 0))
        return NULL;
    clear_samples(s, p->samples, p->needs_records);
    w->cluster.tile = *t;
    w->queues.alpha = (alpha_source){&b->fragments, shade_for_alpha, w, b->texels.base_colour[3],
                                     w->shading.graininess};
    if (rasterize_entries(t, all, w, keys, count, false))
        rasterize_entries(t, all, w, keys, count, true);
    if (s->out_of_memory) all->status = ADJ_ERROR_MEMORY;
    return s->records_used > 0 || !p->needs_records ? s : NULL;
}

/* Adds the time since `*since` to a counter. */
INLINE void lap(const pass *p, uint64_t *since, uint64_t *total_ns) {
    if (!p->times_stages) return;
    uint64_t now = adj_clock_ns();
    if (total_ns) *total_ns += now - *since;
    *since = now;
}

/* Whether the tile is to be written, and has nothing in it. */
static bool is_empty(const pass *p, const worker_set *all, uint32_t index) {
    if (is_tile_kept(p, index)) return false;
    for (uint32_t k = 0; k < all->count; k++) {
        const tile_bins *b = &all->each[k]->bins;
        if (*last_entry(b, index) != ADJ_NONE || *last_entry(b, p->tile_count) != ADJ_NONE)
            return false;
    }
    return true;
}

enum { EMPTY_TILES_PER_JOB = 8 };

/* Taking a job and reading the clock would be a third of an empty tile's time, so the first of
 * several neighbours writes them all. */
static void write_empty_tiles(const pass *p, const worker_set *all, worker *w, uint32_t index) {
    if (index % EMPTY_TILES_PER_JOB && is_empty(p, all, index - 1)) return;
    uint64_t clock = 0;
    lap(p, &clock, NULL);
    do {
        tile t = tile_at(p, index++);
        p->type->write_tile(&t, NULL, w);
    } while (index % EMPTY_TILES_PER_JOB && index < p->tile_count && is_empty(p, all, index));
    lap(p, &clock, &w->counters.resolve_ns);
}

static void draw_tile(const pass *p, worker_set *all, worker *w, uint32_t index) {
    if (is_tile_kept(p, index) || !keep_going(p, all, w)) return;
    if (!p->debug.on_tile && is_empty(p, all, index)) {
        write_empty_tiles(p, all, w, index);
        return;
    }
    tile t = tile_at(p, index);
    uint64_t clock = 0, covered_before = w->queues.pixels_covered;
    lap(p, &clock, NULL);
    uint64_t start = clock;
    const tile_samples *s = t.near_limit > 0 ? rasterize_tile(&t, all, w) : NULL;
    if (all->status != ADJ_OK) return;
    w->counters.active_tiles += w->queues.pixels_covered > covered_before;
    if (s) {
        lap(p, &clock, &w->counters.raster_ns);
        if (p->inspected) note_inspected_pixel(&t, s);
        if (p->debug.close_up) note_close_up(&t, s);
        if (finds_patches(p)) join_patches(&t, &w->samples);
        if (p->rules.shades) shade_tile(&t, s, &w->shading, &w->light);
        lap(p, &clock, &w->counters.shade_ns);
    }
    p->type->write_tile(&t, s, w);
    lap(p, &clock, &w->counters.resolve_ns);
    if (p->debug.on_tile)
        p->debug.on_tile(p->debug.user,
                         &(adj_tile_report){index, w->index, (double)(clock - start) / 1e6});
}

#endif
