#include "jobs.h"

#include "core/base/platform.h"
#include "core/geometry/prepare.h"

#include <string.h>

enum { DRAWS_A_JOB = 64, JOBS_A_WORKER = 32 };

typedef struct stage {
    adj_renderer *renderer;
    const pass *pass; /* NULL while posing */
} stage;

/* A single job is not shared, and so counts as serial. */
void adj_run_jobs(adj_renderer *r, uint32_t jobs, pool_job *job, void *context) {
    uint64_t start = adj_clock_ns();
    adj_pool_run(r->pool, jobs, job, context);
    if (jobs > 1) r->parallel_ns += adj_clock_ns() - start;
}

/* Returns the milliseconds that were shared. */
static double run_stage(stage s, uint32_t jobs, pool_job *job) {
    uint64_t before = s.renderer->parallel_ns;
    adj_run_jobs(s.renderer, jobs, job, &s);
    return (double)(s.renderer->parallel_ns - before) / 1e6;
}

static uint32_t pack_jobs(const adj_renderer *r) {
    return min_u(r->list.pack_count, JOBS_A_WORKER * r->crew.count);
}

/* Poses or bins one job's share of the frame's packs. */
static void pack_job(void *context, uint32_t job, uint32_t index) {
    const stage *s = context;
    const adj_renderer *r = s->renderer;
    const prepared_draw *draws = listed_draws(&r->list);
    uint32_t first = (uint32_t)((uint64_t)r->list.pack_count * job / pack_jobs(r));
    uint32_t end = (uint32_t)((uint64_t)r->list.pack_count * (job + 1) / pack_jobs(r));
    for (uint32_t i = first, draw = adj_draw_of_pack(&r->list, first); i < end; i++) {
        while (i - draws[draw].first_pack >= pack_count(draws[draw].mesh)) draw++;
        const prepared_draw *d = &draws[draw];
        if (!s->pass && d->posed) r->kernels->pose_pack(d, i - d->first_pack);
        if (s->pass && !d->skipped)
            r->kernels->bin_pack(s->pass, &r->crew.workers[index]->bins, draw, i - d->first_pack);
    }
}

static void prepare_job(void *context, uint32_t job, uint32_t index) {
    (void)index;
    const stage *s = context;
    const draw_list *list = &s->renderer->list;
    uint32_t first = job * DRAWS_A_JOB;
    for (uint32_t i = first; i - first < DRAWS_A_JOB && i < list->count; i++)
        adj_prepare_draw(s->pass, &listed_draws(list)[i]);
}

static void tile_job(void *context, uint32_t job, uint32_t index) {
    const stage *s = context;
    crew *c = &s->renderer->crew;
    s->renderer->kernels->draw_tile(s->pass, c, c->workers[index], job);
}

static bool empty_bins(adj_renderer *r, uint32_t tile_count) {
    size_t bytes = (tile_count + 1) * sizeof(uint32_t);
    for (uint32_t i = 0; i < r->crew.count; i++) {
        worker *w = r->crew.workers[i];
        if (!buffer_reserve(&w->bins.lasts, bytes, 0)) return false;
        memset(w->bins.lasts.data, 0xff, bytes);
        w->bins.next_entry = w->bins.end_entry = 0;
        w->bins.triangles_drawn = w->shading.pixels_shaded = 0;
        w->queues.pixels_tested = w->queues.pixels_covered = 0;
        w->counters = (tile_counters){0};
    }
    size_t capacity = r->entries.capacity_bytes / sizeof(bin_entry);
    r->crew.store.entries = r->entries.data;
    r->crew.store.capacity = capacity < INT32_MAX ? (uint32_t)capacity : INT32_MAX;
    r->crew.store.claimed = 0;
    return true;
}

/* Room for the entries just counted, however they fall among the threads: each may leave a block
 * unfinished. */
static uint64_t entries_needed(const crew *c) {
    uint64_t needed = c->store.claimed;
    for (uint32_t i = 0; i < c->count; i++)
        needed += ENTRY_BLOCK - (c->workers[i]->bins.end_entry - c->workers[i]->bins.next_entry);
    return needed;
}

/* When the entries run out, binning only counts what it needs, and is then done again. */
static bool fill_bins(stage s, double *elapsed_ms) {
    adj_renderer *r = s.renderer;
    *elapsed_ms += run_stage(s, divide_up(r->list.count, DRAWS_A_JOB), prepare_job);
    for (;;) {
        if (!empty_bins(r, s.pass->tile_count)) return false;
        *elapsed_ms += run_stage(s, pack_jobs(r), pack_job);
        uint64_t needed = entries_needed(&r->crew);
        if (needed <= r->crew.store.capacity) return true;
        if (needed > INT32_MAX || needed > SIZE_MAX / sizeof(bin_entry) ||
            !buffer_reserve(&r->entries, (size_t)needed * sizeof(bin_entry), 0))
            return false;
    }
}

/* Any worker may get the busiest tile next time, so all are given room for it now. */
static bool level_buffers(const crew *c) {
    for (int k = 0; k < GROWING_BUFFERS; k++) {
        size_t most = 0;
        for (uint32_t i = 0; i < c->count; i++)
            if (growing_buffer(c->workers[i], k)->capacity_bytes > most)
                most = growing_buffer(c->workers[i], k)->capacity_bytes;
        for (uint32_t i = 0; i < c->count; i++)
            if (!adj_buffer_grow(growing_buffer(c->workers[i], k), most, 0)) return false;
    }
    return true;
}

/* A tile's three stages take turns, so they share the elapsed time by their thread time. */
static void add_up(const crew *c, double tiles_ms, adj_stats *s) {
    double raster = 0, shade = 0, resolve = 0;
    for (uint32_t i = 0; i < c->count; i++) {
        const worker *w = c->workers[i];
        s->triangles_drawn += w->bins.triangles_drawn + w->counters.triangles_drawn;
        s->pixels_tested += w->queues.pixels_tested;
        s->pixels_covered += w->queues.pixels_covered;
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

void adj_pose_draws(adj_renderer *r, adj_stats *stats) {
    if (r->list.any_posed) stats->pose_ms += run_stage((stage){r, NULL}, pack_jobs(r), pack_job);
}

adj_status adj_run_pass(adj_renderer *r, const pass *p, adj_stats *stats) {
    r->crew.status = ADJ_OK;
    if (!fill_bins((stage){r, p}, &stats->bin_ms)) return ADJ_ERROR_MEMORY;
    add_up(&r->crew, run_stage((stage){r, p}, p->tile_count, tile_job), stats);
    if (r->crew.status != ADJ_OK) return (adj_status)r->crew.status;
    return level_buffers(&r->crew) ? ADJ_OK : ADJ_ERROR_MEMORY;
}

adj_status adj_draw_map(adj_renderer *r, const pass *p) {
    return adj_run_pass(r, p, &(adj_stats){0});
}
