/* Tile. In: one tile's bins. Out: its finished pixels. Everything between stays in the cache.
 *
 * Clusters are drawn nearest first, and one that is wholly behind what is already there is never
 * opened. Translucent clusters follow all the opaque ones. */
#ifndef ADJ_FRAME_TILE_H
#define ADJ_FRAME_TILE_H

#include "core/base/platform.h"
#include "core/base/sort.h"
#include "core/raster/attributes.h"
#include "core/output/export.h"
#include "core/output/resolve.h"
#include "core/raster/traverse.h"

static bool reserve_scratch(worker *w, int which, size_t bytes, size_t kept_bytes) {
    if (bytes / sizeof(float) < INT32_MAX && buffer_reserve(&w->scratch[which], bytes, kept_bytes))
        return true;
    w->pass->status = ADJ_ERROR_MEMORY;
    return false;
}

static bool keep_going(worker *w) {
    const adj_frame *f = w->pass->frame;
    if (w->index == 0 && f->should_cancel && f->should_cancel(f->cancel_user))
        w->pass->status = ADJ_CANCELLED;
    return atomic_load_explicit(&w->pass->status, memory_order_relaxed) == ADJ_OK;
}

/* The tile's entries from every worker's bins, nearest first, in the low halves of the keys. */
static const uint64_t *sort_entries(worker *w, size_t *count) {
    const pass *p = w->pass;
    size_t n = 0;
    for (uint32_t k = 0; k < 2 * p->worker_count; k++) {
        uint32_t index =
            ((const uint32_t *)p->workers[k / 2]->bins.data)[k % 2 ? p->tile_count : w->tile];
        for (; index != ADJ_NONE; index = p->entries[index].next, n++) {
            if (!reserve_scratch(w, SCRATCH_KEYS, 2 * (n + 1) * sizeof(uint64_t),
                                 n * sizeof(uint64_t)))
                return NULL;
            ((uint64_t *)w->scratch[SCRATCH_KEYS].data)[n] =
                sort_key(-p->entries[index].nearest, index);
        }
    }
    if (!n || !reserve_scratch(w, SCRATCH_GROUPS, n * sizeof(group), 0)) return NULL;
    *count = n;
    uint64_t *keys = w->scratch[SCRATCH_KEYS].data;
    return adj_sort(keys, keys + n, n);
}

static void clear_tile(worker *w) {
    int samples = w->pass->samples;
    for (int sample = 0; sample < samples; sample++) {
        float *depths = layer_depths(w->opaque, sample);
        int32_t *rows = layer_rows(w->opaque, sample);
        for (uint32_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES) {
            vf_store(depths + pixel, vf_splat(EMPTY_DEPTH));
            vi_store(rows + pixel, vi_splat(NO_ROW));
        }
    }
    for (uint32_t i = 0; i < TILE_PIXELS / LANES; i++) w->layer_counts[i] = 0;
}

static bool is_hidden(worker *w, const bin_entry *e) {
    const pass *p = w->pass;
    if (p->debug.keep_hidden || p->debug.what_if) return false;
    uint32_t right = min_u(e->right, (uint32_t)(w->width - 1) / QUAD);
    uint32_t bottom = min_u(e->bottom, (uint32_t)(w->height - 1) / QUAD);
    /* One look in the middle settles most clusters that are not hidden. */
    uint32_t middle = pixel_index((e->left + right) * QUAD / 2, (e->top + bottom) * QUAD / 2);
    if (layer_depths(w->opaque, 0)[middle] <= e->nearest) return false;
    for (uint32_t y = e->top; y <= bottom; y++) {
        vf farthest = vf_splat(INFINITY);
        for (int sample = 0; sample < p->samples; sample++) {
            const float *row = layer_depths(w->opaque, sample) + y * TILE_QUADS * QUAD_PIXELS;
            for (uint32_t i = e->left * (uint32_t)QUAD_PIXELS; i < (right + 1) * QUAD_PIXELS;
                 i += LANES)
                farthest = vf_min(farthest, vf_load(row + i));
        }
        if (mask_any(vf_at_most(farthest, vf_splat(e->nearest)))) return false;
    }
    return true;
}

/* Two draws that collide in the cache may each get several groups, which costs only speed. */
static uint32_t group_for(worker *w, uint32_t draw) {
    uint32_t *recent = &w->recent_groups[draw % GROUP_CACHE];
    if (*recent >= w->group_count || groups_of(w)[*recent].draw != draw) {
        *recent = w->group_count++;
        groups_of(w)[*recent] = (group){draw, NO_RUN, NO_RUN, NO_RUN};
    }
    return *recent;
}

static void draw_entry(worker *w, const bin_entry *e) {
    const prepared_draw *d = &w->pass->draws[e->draw];
    w->entry = e;
    w->draw = d;
    project_cluster(d, e->cluster, &w->vertices);
    set_up_triangles(w);
    if (!w->survivors.count) return;
    size_t used = (size_t)w->rows_used * sizeof(float);
    if (!reserve_scratch(w, SCRATCH_ROWS, used + SURVIVORS * sizeof(float) * (size_t)d->row_floats,
                         used))
        return;

    /* Attributes wait until the cluster has won a sample, unless its mask needs them for that. */
    if (d->masked) write_rows(w, group_for(w, e->draw));
    w->wrote_samples = false;
    traverse_survivors(w);
    if (!w->wrote_samples) return;
    if (!d->masked) write_rows(w, group_for(w, e->draw));
    w->tinted |= d->transmits;
    w->rows_used += (int32_t)w->survivors.count * d->row_floats;
}

/* A mesh of a million triangles does not fit in the cache. */
INLINE void prefetch_entry(const pass *p, const bin_entry *e) {
    const prepared_draw *d = &p->draws[e->draw];
    const char *positions = (const char *)cluster_geometry(d, e->cluster);
    const char *triangles = (const char *)d->mesh->clusters[e->cluster].triangles;
    for (size_t at = 0; at < 3 * sizeof(channel); at += 64) __builtin_prefetch(positions + at);
    for (size_t at = 0; at < CLUSTER_TRIANGLES * sizeof(uint32_t); at += 64)
        __builtin_prefetch(triangles + at);
}

/* Returns whether the tile had anything in it. */
static bool rasterize_tile(worker *w) {
    const pass *p = w->pass;
    size_t count = 0;
    const uint64_t *keys = sort_entries(w, &count);
    w->layer_count = w->rows_used = 0;
    w->group_count = 0;
    w->tinted = false;
    if (!keys) return false;
    clear_tile(w);
    bool any_translucent = false;
    for (int translucent = 0; translucent <= any_translucent; translucent++) {
        for (size_t i = 0; i < count; i++) {
            const bin_entry *e = &p->entries[(uint32_t)keys[i]];
            any_translucent |= p->draws[e->draw].translucent;
            if (p->draws[e->draw].translucent != translucent || is_hidden(w, e)) continue;
            if (i % 64 == 63 && !keep_going(w)) return false;
            if (i + 1 < count) prefetch_entry(p, &p->entries[(uint32_t)keys[i + 1]]);
            draw_entry(w, e);
        }
    }
    return keeps_rows(p) ? w->rows_used > 0 : true;
}

/* Adds the time since `*since` to a counter. */
INLINE void lap(const pass *p, uint64_t *since, uint64_t *total_ns) {
    if (!p->frame->stats && !p->debug.on_tile) return;
    uint64_t now = adj_clock_ns();
    if (total_ns) *total_ns += now - *since;
    *since = now;
}

INLINE void enter_tile(worker *w, uint32_t tile) {
    const pass *p = w->pass;
    w->tile = tile;
    w->x = (int32_t)tile % p->tiles_across * TILE;
    w->y = (int32_t)tile / p->tiles_across * TILE;
    w->width = min_i(TILE, p->width - w->x);
    w->height = min_i(TILE, p->height - w->y);
}

static void write_tile(worker *w, bool drawn) {
    const pass *p = w->pass;
    if (p->shades) resolve_tile(w, drawn);
    if (p->frame->target.depth || p->frame->target.ids) export_depth_and_ids(w, drawn);
    if (drawn && p->debug.inspection) export_inspection(w, p->debug.inspection);
}

static bool is_empty(const pass *p, uint32_t tile) {
    for (uint32_t k = 0; k < p->worker_count; k++) {
        const uint32_t *bins = p->workers[k]->bins.data;
        if (bins[tile] != ADJ_NONE || bins[p->tile_count] != ADJ_NONE) return false;
    }
    return true;
}

enum { EMPTY_TILES_A_JOB = 8 };

/* Taking a job and reading the clock would be a third of an empty tile's time, so the first of
 * several neighbours writes them all. */
static void write_empty_tiles(worker *w, uint32_t tile) {
    const pass *p = w->pass;
    if (tile % EMPTY_TILES_A_JOB && is_empty(p, tile - 1)) return;
    uint64_t clock = 0;
    lap(p, &clock, NULL);
    do {
        enter_tile(w, tile++);
        write_tile(w, false);
    } while (tile % EMPTY_TILES_A_JOB && tile < p->tile_count && is_empty(p, tile));
    lap(p, &clock, &w->counters.resolve_ns);
}

static void draw_tile(worker *w, uint32_t tile) {
    const pass *p = w->pass;
    if (!keep_going(w)) return;
    if (!p->casts_shadows && !p->debug.on_tile && is_empty(p, tile)) {
        write_empty_tiles(w, tile);
        return;
    }
    enter_tile(w, tile);
    if (p->casts_shadows) {
        export_shadow(w, rasterize_tile(w));
        return;
    }
    uint64_t clock = 0, covered_before = w->counters.pixels_covered;
    lap(p, &clock, NULL);
    uint64_t start = clock;
    bool drawn = rasterize_tile(w);
    if (p->status != ADJ_OK) return;
    w->counters.active_tiles += w->counters.pixels_covered > covered_before;
    if (drawn) lap(p, &clock, &w->counters.raster_ns);
    if (drawn && p->shades) shade_tile(w);
    if (drawn) lap(p, &clock, &w->counters.shade_ns);
    write_tile(w, drawn);
    lap(p, &clock, &w->counters.resolve_ns);
    if (p->debug.on_tile)
        p->debug.on_tile(p->debug.user,
                         &(adj_tile_report){tile, w->index, (double)(clock - start) / 1e6});
}

#endif
