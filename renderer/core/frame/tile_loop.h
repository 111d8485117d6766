/* The tile loop. In: one tile's bins. Out: its finished pixels. All between stays in the cache.
 *
 * Clusters are drawn nearest first, and translucent ones follow all the opaque ones. */
#ifndef ADJ_FRAME_TILE_LOOP_H
#define ADJ_FRAME_TILE_LOOP_H

#include "core/base/platform.h"
#include "core/base/sort.h"
#include "core/debug/find_inspected.h"
#include "core/output/accumulate.h"
#include "core/output/export.h"
#include "core/output/export_light.h"
#include "core/output/resolve.h"
#include "core/output/shadow_texels.h"
#include "core/raster/rasterize.h"
#include "layer_loop.h"
#include "worker.h"

static bool reserve(crew *c, buffer *b, size_t bytes, size_t kept_bytes) {
    if (buffer_reserve(b, bytes, kept_bytes)) return true;
    c->status = ADJ_ERROR_MEMORY;
    return false;
}

static bool keep_going(const pass *p, crew *c, const worker *w) {
    const adj_frame *f = p->frame;
    if (w->index == 0 && f->should_cancel && f->should_cancel(f->cancel_user))
        c->status = ADJ_CANCELLED;
    return atomic_load_explicit(&c->status, memory_order_relaxed) == ADJ_OK;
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
static const uint64_t *sort_entries(const tile *t, crew *c, buffer *keys, size_t *count) {
    const bin_entry *entries = c->store.entries;
    size_t n = 0;
    for (uint32_t k = 0; k < 2 * c->count; k++) {
        uint32_t index =
            *last_entry(&c->workers[k / 2]->bins, k % 2 ? t->pass->tile_count : t->index);
        for (; index != ADJ_NONE; index = entries[index].next, n++) {
            if (!reserve(c, keys, 2 * (n + 1) * sizeof(uint64_t), n * sizeof(uint64_t)))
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
    find_alpha(&w->cluster.tile, rows_of(&w->samples), d, &w->shading.batch);
}

/* Returns the tile's samples, or NULL if it has nothing in it. */
static const tile_samples *rasterize_tile(const tile *t, crew *c, worker *w) {
    const pass *p = t->pass;
    const bin_entry *entries = c->store.entries;
    tile_samples *s = &w->samples;
    size_t count = 0;
    const uint64_t *keys = sort_entries(t, c, &w->keys, &count);
    if (!keys || !reserve(c, &s->group_draws, count * sizeof(uint32_t), 0) ||
        !reserve(c, &w->shading.lists, count * sizeof(run_list), 0))
        return NULL;
    clear_samples(s, p->samples);
    w->cluster.tile = *t;
    w->queues.alpha = (alpha_source){shade_for_alpha, w, &w->shading.batch};
    bool any_translucent = false;
    for (int translucent = 0; translucent <= any_translucent; translucent++) {
        for (size_t i = 0; i < count; i++) {
            const bin_entry *e = &entries[(uint32_t)keys[i]];
            any_translucent |= p->draws[e->draw].translucent;
            if (p->draws[e->draw].translucent != translucent || is_hidden(t, s, e)) continue;
            if (i % 64 == 63 && !keep_going(p, c, w)) return NULL;
            if (i + 2 < count) prefetch_entry(p, &entries[(uint32_t)keys[i + 2]]);
            w->counters.triangles_drawn += rasterize_cluster(e, &w->cluster, &w->queues, s);
        }
    }
    if (s->out_of_memory) c->status = ADJ_ERROR_MEMORY;
    return s->rows_used > 0 || !keeps_rows(p) ? s : NULL;
}

/* Adds the time since `*since` to a counter. */
INLINE void lap(const pass *p, uint64_t *since, uint64_t *total_ns) {
    if (!p->frame->stats && !p->debug.on_tile) return;
    uint64_t now = adj_clock_ns();
    if (total_ns) *total_ns += now - *since;
    *since = now;
}

/* Depth and ids are those of a refinement's first pass, which is not shifted. */
static void write_tile(const tile *t, const tile_samples *s, worker *w) {
    const pass *p = t->pass;
    if ((p->frame->target.depth || p->frame->target.ids || p->frame->target.w) && !p->mean.index)
        export_depth_and_ids(t, s);
    if (p->mean.sums) {
        accumulate_tile(t, s, &w->light);
        if (!p->mean.shown) return;
        take_mean(t, &w->light);
        clear_samples(&w->samples, 1);
        w->samples.tinted = true;
        s = &w->samples;
    }
    if (p->frame->target.pixels) resolve_tile(t, s, &w->light, &w->shading.batch);
    if (p->frame->target.light) export_light(t, s, &w->light, &w->shading.batch);
    if (s && p->debug.inspection) find_inspected(t, s, p->debug.inspection);
}

/* A tile of a pass that prepares light. */
static void draw_map_tile(tile *t, crew *c, worker *w) {
    const pass *p = t->pass;
    const light_map *map = p->shades && p->kind != PASS_BUNDLE ? p->drawn : NULL;
    if (map && box_empty(clip_box(tile_box(t), map->region))) return;
    if (map) t->ceiling = map->ceilings[t->index];
    const tile_samples *s = t->ceiling > 0 ? rasterize_tile(t, c, w) : NULL;
    if (c->status != ADJ_OK) return;
    if (p->kind == PASS_BUNDLE) clear_bundle_tile(t);
    if (s && p->shades) shade_tile(t, s, &w->shading, &w->light);
    if (p->kind == PASS_SHADOW) export_shadow(t, s);
    if (p->kind == PASS_LAMP) export_lamp_depths(t, s);
    if (p->kind == PASS_OCCLUSION) export_distances(t, s);
    if (map) export_light_texels(t, s, &w->light);
}

static bool is_empty(const pass *p, const crew *c, uint32_t index) {
    for (uint32_t k = 0; k < c->count; k++) {
        const bins *b = &c->workers[k]->bins;
        if (*last_entry(b, index) != ADJ_NONE || *last_entry(b, p->tile_count) != ADJ_NONE)
            return false;
    }
    return true;
}

enum { EMPTY_TILES_A_JOB = 8 };

/* Taking a job and reading the clock would be a third of an empty tile's time, so the first of
 * several neighbours writes them all. */
static void write_empty_tiles(const pass *p, const crew *c, worker *w, uint32_t index) {
    if (index % EMPTY_TILES_A_JOB && is_empty(p, c, index - 1)) return;
    uint64_t clock = 0;
    lap(p, &clock, NULL);
    do {
        tile t = tile_at(p, index++);
        write_tile(&t, NULL, w);
    } while (index % EMPTY_TILES_A_JOB && index < p->tile_count && is_empty(p, c, index));
    lap(p, &clock, &w->counters.resolve_ns);
}

static void draw_tile(const pass *p, crew *c, worker *w, uint32_t index) {
    if (!keep_going(p, c, w)) return;
    if (p->kind == PASS_PICTURE && !p->debug.on_tile && is_empty(p, c, index)) {
        write_empty_tiles(p, c, w, index);
        return;
    }
    tile t = tile_at(p, index);
    if (p->kind != PASS_PICTURE) {
        draw_map_tile(&t, c, w);
        return;
    }
    uint64_t clock = 0, covered_before = w->queues.pixels_covered;
    lap(p, &clock, NULL);
    uint64_t start = clock;
    const tile_samples *s = rasterize_tile(&t, c, w);
    if (c->status != ADJ_OK) return;
    w->counters.active_tiles += w->queues.pixels_covered > covered_before;
    if (s) lap(p, &clock, &w->counters.raster_ns);
    if (s && p->shades) shade_tile(&t, s, &w->shading, &w->light);
    if (s) lap(p, &clock, &w->counters.shade_ns);
    write_tile(&t, s, w);
    lap(p, &clock, &w->counters.resolve_ns);
    if (p->debug.on_tile)
        p->debug.on_tile(p->debug.user,
                         &(adj_tile_report){index, w->index, (double)(clock - start) / 1e6});
}

#endif
