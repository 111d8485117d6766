#include "run_pass.h"

#include "core/geometry/prepare.h"
#include "jobs.h"

#include <string.h>

enum { DRAWS_PER_JOB = 64, JOBS_PER_WORKER = 32 };

typedef struct pass_job {
    adj_renderer *renderer;
    const pass *pass; /* NULL while posing */
} pass_job;

static uint32_t share_jobs(const adj_renderer *r) {
    return min_u(r->list.share_count, JOBS_PER_WORKER * r->workers.count);
}

/* Poses or bins one job's run of the frame's shares. Without levels of detail, a share is a pack.
 */
static void share_job(void *context, uint32_t job, uint32_t index) {
    const pass_job *s = context;
    const adj_renderer *r = s->renderer;
    const prepared_draw *draws = listed_draws(&r->list);
    uint32_t first = (uint32_t)((uint64_t)r->list.share_count * job / share_jobs(r));
    uint32_t end = (uint32_t)((uint64_t)r->list.share_count * (job + 1) / share_jobs(r));
    for (uint32_t i = first, draw = adj_draw_of_share(&r->list, first); i < end; i++) {
        while (i - draws[draw].first_share >= shares_of(&draws[draw])) draw++;
        const prepared_draw *d = &draws[draw];
        if (!s->pass && d->posed) r->kernels->pose_pack(d, i - d->first_share);
        if (s->pass && !d->skipped)
            r->kernels->bin_share(s->pass, &r->workers.each[index]->bins, draw, i - d->first_share);
    }
}

static void prepare_job(void *context, uint32_t job, uint32_t index) {
    (void)index;
    const pass_job *s = context;
    const draw_list *list = &s->renderer->list;
    uint32_t first = job * DRAWS_PER_JOB;
    for (uint32_t i = first; i - first < DRAWS_PER_JOB && i < list->count; i++)
        adj_prepare_draw(s->pass, &listed_draws(list)[i]);
}

static void tile_job(void *context, uint32_t job, uint32_t index) {
    const pass_job *s = context;
    worker_set *all = &s->renderer->workers;
    s->renderer->kernels->draw_tile(s->pass, all, all->each[index], job);
}

static bool empty_bins(adj_renderer *r, uint32_t tile_count) {
    size_t bytes = (tile_count + 1) * sizeof(uint32_t);
    for (uint32_t i = 0; i < r->workers.count; i++) {
        worker *w = r->workers.each[i];
        if (!buffer_reserve(&w->bins.lasts, bytes, 0)) return false;
        memset(w->bins.lasts.data, 0xff, bytes);
        w->bins.next_entry = w->bins.end_entry = 0;
        w->bins.triangles_drawn = w->shading.pixels_shaded = 0;
        w->counters = (tile_counters){0};
    }
    size_t capacity = r->entries.capacity_bytes / sizeof(bin_entry);
    r->workers.store.entries = r->entries.data;
    r->workers.store.capacity = capacity < INT32_MAX ? (uint32_t)capacity : INT32_MAX;
    r->workers.store.claimed = 0;
    return true;
}

/* Room for the entries just counted, however they fall among the threads: each may leave a block
 * unfinished. */
static uint64_t entries_needed(const worker_set *all) {
    uint64_t needed = all->store.claimed;
    for (uint32_t i = 0; i < all->count; i++)
        needed += ENTRY_BLOCK - (all->each[i]->bins.end_entry - all->each[i]->bins.next_entry);
    return needed;
}

/* When the entries run out, binning only counts what it needs, and is then done again. */
static bool fill_bins(pass_job s, double *elapsed_ms) {
    adj_renderer *r = s.renderer;
    *elapsed_ms +=
        adj_run_jobs(r, "prepare", divide_up(r->list.count, DRAWS_PER_JOB), prepare_job, &s);
    for (;;) {
        if (!empty_bins(r, s.pass->tile_count)) return false;
        *elapsed_ms += adj_run_jobs(r, "bin", share_jobs(r), share_job, &s);
        uint64_t needed = entries_needed(&r->workers);
        if (needed <= r->workers.store.capacity) return true;
        if (needed > INT32_MAX || needed > SIZE_MAX / sizeof(bin_entry) ||
            !buffer_reserve(&r->entries, (size_t)needed * sizeof(bin_entry), 0))
            return false;
    }
}

/* Any worker may get the busiest tile next time, so all are given room for it now. */
static bool level_buffers(const worker_set *all) {
    for (int k = 0; k < GROWING_BUFFERS; k++) {
        size_t most = 0;
        for (uint32_t i = 0; i < all->count; i++)
            if (growing_buffer(all->each[i], k)->capacity_bytes > most)
                most = growing_buffer(all->each[i], k)->capacity_bytes;
        for (uint32_t i = 0; i < all->count; i++)
            if (!adj_buffer_grow(growing_buffer(all->each[i], k), most, 0)) return false;
    }
    return true;
}

/* A tile's three stages take turns, so they share the elapsed time by their thread time. */
static void add_up(const worker_set *all, double tiles_ms, adj_stats *s) {
    double raster = 0, shade = 0, resolve = 0;
    s->active_tiles = 0; /* of a refinement, those of its last iteration */
    for (uint32_t i = 0; i < all->count; i++) {
        const worker *w = all->each[i];
        s->triangles_drawn += w->bins.triangles_drawn + w->counters.raster.triangles_drawn;
        s->pixels_tested += w->counters.raster.pixels_tested;
        s->pixels_covered += w->counters.raster.pixels_covered;
        s->pixels_shaded += w->shading.pixels_shaded;
        s->active_tiles += (uint32_t)w->counters.active_tiles;
        raster += (double)w->counters.raster_ns;
        shade += (double)w->counters.shade_ns;
        resolve += (double)w->counters.resolve_ns;
    }
    double scale = tiles_ms / max_d(raster + shade + resolve, 1);
    s->raster_ms += tiles_ms - (shade + resolve) * scale;
    s->shade_ms += shade * scale;
    s->resolve_ms += resolve * scale;
}

double adj_pose_draws(adj_renderer *r) {
    return adj_run_jobs(r, "pose", share_jobs(r), share_job, &(pass_job){r, NULL});
}

adj_status adj_run_pass(adj_renderer *r, const pass *p, adj_stats *stats) {
    assert(p->type && p->inputs && p->width > 0 && p->height > 0 &&
           p->clip_plane_count <= MAX_PASS_PLANES);
    assert(p->samples == 1 || p->samples == MAX_SAMPLES);
    assert(p->needs_records || !p->rules.shades);
    pass_job s = {r, p};
    double bin_ms = 0;
    r->workers.status = ADJ_OK;
    if (!fill_bins(s, &bin_ms)) return ADJ_ERROR_MEMORY;
    uint32_t tile_jobs = p->tile_count;
    while (tile_jobs > 0 && is_tile_kept(p, tile_jobs - 1)) tile_jobs--;
    double tiles_ms = adj_run_jobs(r, "tile", tile_jobs, tile_job, &s);
    if (stats) {
        stats->bin_ms += bin_ms;
        add_up(&r->workers, tiles_ms, stats);
    }
    if (r->workers.status != ADJ_OK) return (adj_status)r->workers.status;
    return level_buffers(&r->workers) ? ADJ_OK : ADJ_ERROR_MEMORY;
}
