/* The tile loop. In: one tile's bins. Out: its finished pixels. All between stays in the cache.
 *
 * A tile is classified once, and each kind has a routine that takes it the rest of the way. */
#ifndef PIPELINE_TILE_LOOP_H
#define PIPELINE_TILE_LOOP_H

#include "core/base/platform.h"
#include "core/debug/note_owners.h"
#include "deep_loop.h"
#include "quad_loop.h"
#include "visibility.h"

typedef enum tile_kind {
    TILE_SKIPPED,     /* the output holds it already, or the work has been stopped */
    TILE_EMPTY,       /* its bins are */
    TILE_BARE,        /* nothing in its bins shows */
    TILE_SURFACES,    /* its A-buffer has all of their translucent layers */
    TILE_QUAD_SHADED, /* likewise, in a pass that uses the quad shader */
    TILE_SORTED,      /* sorted primitives, with at most opaque surfaces among them */
    TILE_DEEP         /* too many layers, or sorted primitives among them; see deep_loop.h */
} tile_kind;

typedef struct tile_job {
    tile tile;
    worker_set *all;
    worker *worker;
    tile_entries entries;
    tile_visibility seen;
    uint64_t start_ns, lap_ns;
} tile_job;

/* Adds the time since the last lap to a counter. */
INLINE void lap(tile_job *job, uint64_t *total_ns) {
    if (!job->tile.pass->times_stages) return;
    uint64_t now = adj_clock_ns();
    *total_ns += now - job->lap_ns;
    job->lap_ns = now;
}

INLINE void start_clock(tile_job *job) {
    if (job->tile.pass->times_stages) job->start_ns = job->lap_ns = adj_clock_ns();
}

/* Whether the tile is to be written, and has nothing in its bins. */
static bool is_empty(const pass *p, const worker_set *all, uint32_t index) {
    if (is_tile_kept(p, index)) return false;
    for (uint32_t k = 0; k < all->count; k++) {
        const tile_bins *b = &all->each[k]->bins;
        if (*last_entry(b, index) != ADJ_NONE || *last_entry(b, p->tile_count) != ADJ_NONE)
            return false;
    }
    return true;
}

/* Only rasterizing a tile tells how many layers it has, so this does that too. The on_tile hook
 * wants each tile's own time, which an empty one would share with its neighbours. */
static tile_kind open_tile(tile_job *job) {
    const tile *t = &job->tile;
    const pass *p = t->pass;
    worker *w = job->worker;
    if (is_tile_kept(p, t->index) || !keep_going(p, job->all, w)) return TILE_SKIPPED;
    if (p->slots.shapes && !reserve(job->all, &w->foreground, sizeof(foreground), 0))
        return TILE_SKIPPED;
    if (!p->debug.on_tile && is_empty(p, job->all, t->index)) return TILE_EMPTY;
    start_clock(job);
    job->entries = list_entries(t, job->all, w);
    job->seen = rasterize_tile(t, job->all, w, &job->entries);
    const tile_samples *s = job->seen.samples;
    bool any_sorted = job->entries.slots.count > 0;
    w->light.foreground = any_sorted ? w->foreground.data : NULL;
    if (job->all->status != ADJ_OK) return TILE_SKIPPED;
    if (!s && !any_sorted) return TILE_BARE;
    lap(job, &w->counters.raster_ns);
    if (s) note_owners(t, s);
    if (s && p->rules.shades && (s->overflowed || (s->layer_count && any_sorted))) return TILE_DEEP;
    if (any_sorted) return TILE_SORTED;
    return p->shades_by_quads ? TILE_QUAD_SHADED : TILE_SURFACES;
}

/* `more` is what drawing it took beyond its opaque surfaces. */
static void write_tile(tile_job *job, raster_counts more) {
    const pass *p = job->tile.pass;
    tile_counters *counters = &job->worker->counters;
    add_counts(&more, job->seen.opaque);
    add_counts(&counters->raster, more);
    counters->active_tiles += more.pixels_covered > 0;
    p->type->write_tile(&job->tile, job->seen.samples, job->worker);
    lap(job, &counters->resolve_ns);
    if (p->debug.on_tile)
        p->debug.on_tile(p->debug.user,
                         &(adj_tile_report){job->tile.index, job->worker->index,
                                            (double)(job->lap_ns - job->start_ns) / 1e6});
}

/* Taking a job and reading the clock would be a third of an empty tile's time, so the first of
 * several neighbours writes them all. */
static void draw_empty_tiles(tile_job *job) {
    enum { TILES_PER_JOB = 8 };
    const pass *p = job->tile.pass;
    worker *w = job->worker;
    uint32_t index = job->tile.index;
    if (index % TILES_PER_JOB && is_empty(p, job->all, index - 1)) return;
    start_clock(job);
    do {
        tile t = tile_at(p, index++);
        w->light.foreground = NULL;
        p->type->write_tile(&t, NULL, w);
    } while (index % TILES_PER_JOB && index < p->tile_count && is_empty(p, job->all, index));
    lap(job, &w->counters.resolve_ns);
}

static void draw_surface_tile(tile_job *job) {
    const tile *t = &job->tile;
    worker *w = job->worker;
    if (t->pass->rules.shades) {
        shade_translucent_layers(t, &w->samples, &w->shading, &w->light);
        shade_opaque_layer(t, &w->samples, &w->shading, &w->light);
    }
    lap(job, &w->counters.shade_ns);
    write_tile(job, job->seen.translucent);
}

static void draw_quad_shaded_tile(tile_job *job) {
    worker *w = job->worker;
    w->shading.pixels_shaded += shade_by_quads(&job->tile, &w->samples, &w->light);
    lap(job, &w->counters.shade_ns);
    w->light.is_encoded = true;
    write_tile(job, job->seen.translucent);
    w->light.is_encoded = false;
}

/* For depth and ids, and for the hooks. */
static void identify_foreground(const tile_job *job) {
    const tile *t = &job->tile;
    const pass *p = t->pass;
    const tile_entries *e = &job->entries;
    foreground *front = job->worker->light.foreground;
    bool exports = p->frame->surfaces_include_blended && wants_surfaces(&p->frame->target) &&
                   p->mean.iteration == 0;
    if (exports || p->inspected || p->debug.on_fragment)
        e->sorted->find_owners(t, e->slots, job->seen.samples, front);
    e->sorted->report(t, e->slots, front);
}

static void draw_sorted_tile(tile_job *job) {
    const tile *t = &job->tile;
    worker *w = job->worker;
    tile_samples *s = job->seen.samples;
    raster_counts counts = job->seen.translucent;
    if (t->pass->rules.shades && s) {
        s->all_blended =
            t->pass->samples > 1; /* the foreground may cover a pixel's samples differently */
        shade_translucent_layers(t, s, &w->shading, &w->light);
        shade_opaque_layer(t, s, &w->shading, &w->light);
    }
    if (t->pass->rules.shades) {
        clear_foreground(w->light.foreground);
        uint64_t pixels = job->entries.sorted->blend(t, job->entries.slots, s, w->light.foreground);
        finish_foreground(w->light.foreground);
        add_counts(&counts, (raster_counts){.pixels_tested = pixels, .pixels_covered = pixels});
        w->shading.pixels_shaded += pixels;
    }
    identify_foreground(job);
    lap(job, &w->counters.shade_ns);
    write_tile(job, counts);
}

/* Its translucent clusters are rasterized again, and it is that time which counts. */
static void draw_deep_tile(tile_job *job) {
    const tile *t = &job->tile;
    worker *w = job->worker;
    foreground *front = w->light.foreground;
    if (front) clear_foreground(front);
    draw_deep_layers(t, job->all, w, &job->entries);
    raster_counts counts = take_counts(&w->queues);
    if (job->all->status != ADJ_OK) return;
    shade_opaque_layer(t, &w->samples, &w->shading, &w->light);
    if (front) {
        finish_foreground(front);
        identify_foreground(job);
    }
    lap(job, &w->counters.shade_ns);
    write_tile(job, counts);
}

static void draw_tile(const pass *p, worker_set *all, worker *w, uint32_t index) {
    tile_job job = {tile_at(p, index), all, .worker = w};
    switch (open_tile(&job)) {
    case TILE_SKIPPED: break;
    case TILE_EMPTY: draw_empty_tiles(&job); break;
    case TILE_BARE: write_tile(&job, job.seen.translucent); break;
    case TILE_SURFACES: draw_surface_tile(&job); break;
    case TILE_QUAD_SHADED: draw_quad_shaded_tile(&job); break;
    case TILE_SORTED: draw_sorted_tile(&job); break;
    case TILE_DEEP: draw_deep_tile(&job); break;
    }
}

#endif
