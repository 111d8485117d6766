/* The tile loop. In: one tile's bins. Out: its finished pixels. All between stays in the cache.
 *
 * Clusters are drawn nearest first, and translucent ones follow all the opaque ones. Splats have a
 * loop of their own. */
#ifndef ADJ_PIPELINE_TILE_LOOP_H
#define ADJ_PIPELINE_TILE_LOOP_H

#include "core/base/platform.h"
#include "core/debug/note_owners.h"
#include "core/raster/rasterize.h"
#include "core/shade/patches.h"
#include "deep_loop.h"
#include "splat_loop.h"

static void shade_for_alpha(void *context, const prepared_draw *d) {
    worker *w = context;
    find_alpha(&w->cluster.tile, records_of(&w->samples), d, &w->shading.batch,
               w->shading.graininess);
}

/* A tile that overflows is drawn again by the deep loop. Until then it need go on only for whatever
 * asks about its nearest layer. */
static bool wants_nearest_layer(const pass *p) {
    return p->rules.from_a_light || p->inspected || p->debug.close_up || p->debug.on_square ||
           (p->frame->surfaces_include_blended && wants_surfaces(&p->frame->target));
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
        if (left_out || misses_window(e, &w->cluster) || is_hidden(t, &w->samples, e)) continue;
        if ((i + 1) % ENTRIES_PER_POLL == 0 && !keep_going(p, all, w)) return false;
        if (i + PREFETCH_AHEAD < count)
            prefetch_entry(p, &entries[(uint32_t)keys[i + PREFETCH_AHEAD]]);
        w->counters.triangles_drawn += rasterize_cluster(e, &w->cluster, &w->queues, &w->samples);
        if (translucent && w->samples.overflowed && !wants_nearest_layer(p)) break;
    }
    return any_left_out;
}

/* What a worker has counted of its rasterizing. */
typedef struct raster_counts {
    uint64_t triangles_drawn, pixels_tested, pixels_covered;
} raster_counts;

static bool is_deep_tile(const pass *p, const tile_samples *s, splat_list splats) {
    return s && p->rules.shades && (s->overflowed || (s->layer_count && splats.count));
}

/* Returns the tile's samples, or NULL if it has no surfaces. */
static tile_samples *rasterize_tile(const tile *t, worker_set *all, worker *w,
                                    const tile_entries *entries, splat_list splats) {
    const pass *p = t->pass;
    tile_samples *s = &w->samples;
    batch *b = &w->shading.batch;
    const uint64_t *keys = entries->meshes;
    size_t count = entries->mesh_count;
    if (!count || !reserve(all, &s->group_draws, (count + 1) * sizeof(uint32_t), 0) ||
        !reserve(all, &w->shading.lists, count * sizeof(run_list), 0))
        return NULL;
    prefetch_occlusion(t);
    clear_samples(s, p->samples, p->needs_records);
    w->cluster.tile = *t;
    w->cluster.window = t->drawn.pixels;
    w->queues.alpha = (alpha_source){&b->fragments, shade_for_alpha, w, b->texels.base_colour[3],
                                     w->shading.graininess};
    if (rasterize_entries(t, all, w, keys, count, false)) {
        raster_counts before = {w->counters.triangles_drawn, w->queues.pixels_tested,
                                w->queues.pixels_covered};
        rasterize_entries(t, all, w, keys, count, true);
        if (is_deep_tile(p, s, splats)) {
            w->counters.triangles_drawn = before.triangles_drawn;
            w->queues.pixels_tested = before.pixels_tested;
            w->queues.pixels_covered = before.pixels_covered;
        }
    }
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
        w->light.splats = NULL;
        p->type->write_tile(&t, NULL, w);
    } while (index % EMPTY_TILES_PER_JOB && index < p->tile_count && is_empty(p, all, index));
    lap(p, &clock, &w->counters.resolve_ns);
}

static void shade_surfaces(const tile *t, worker_set *all, worker *w, const tile_entries *entries,
                           splat_list splats) {
    const pass *p = t->pass;
    tile_samples *s = &w->samples;
    bool is_deep = is_deep_tile(p, s, splats);
    if (p->inspected) note_inspected_pixel(t, s);
    if (p->debug.close_up) note_close_up(t, s);
    s->all_blended =
        splats.count && p->samples > 1; /* splats may cover a pixel's samples differently */
    if (is_deep) draw_deep_layers(t, all, w, entries, splats);
    if (finds_patches(p)) join_patches(t, s);
    if (p->rules.shades && all->status == ADJ_OK) shade_tile(t, s, is_deep, &w->shading, &w->light);
}

static void draw_tile(const pass *p, worker_set *all, worker *w, uint32_t index) {
    if (is_tile_kept(p, index) || !keep_going(p, all, w)) return;
    if (p->splats.slots && !reserve(all, &w->splat_memory, sizeof(splat_light), 0)) return;
    if (!p->debug.on_tile && is_empty(p, all, index)) {
        write_empty_tiles(p, all, w, index);
        return;
    }
    tile t = tile_at(p, index);
    uint64_t clock = 0, covered_before = w->queues.pixels_covered;
    lap(p, &clock, NULL);
    uint64_t start = clock;
    tile_entries entries = t.drawn.near_limit > 0 ? list_entries(&t, all, w) : (tile_entries){0};
    splat_list splats = sort_splats(&t, all, w, &entries);
    const tile_samples *s = rasterize_tile(&t, all, w, &entries, splats);
    if (all->status != ADJ_OK) return;
    w->light.splats = splats.count ? w->splat_memory.data : NULL;
    if (s || splats.count) {
        lap(p, &clock, &w->counters.raster_ns);
        if (s) shade_surfaces(&t, all, w, &entries, splats);
        if (all->status != ADJ_OK) return;
        if (splats.count) draw_splats(&t, splats, s, is_deep_tile(p, s, splats), w);
        lap(p, &clock, &w->counters.shade_ns);
    }
    w->counters.active_tiles += w->queues.pixels_covered > covered_before;
    p->type->write_tile(&t, s, w);
    lap(p, &clock, &w->counters.resolve_ns);
    if (p->debug.on_tile)
        p->debug.on_tile(p->debug.user,
                         &(adj_tile_report){index, w->index, (double)(clock - start) / 1e6});
}

#endif
