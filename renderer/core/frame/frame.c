/* In: a frame. Out: the stages, run in order on the pool. pass.h has the map. */
#include "renderer.h"

#include "core/base/platform.h"
#include "core/base/scalar.h"

#include <string.h>

enum { DRAWS_A_JOB = 64, JOBS_A_WORKER = 32, DEFAULT_SHADOW_SIZE = 1024 };

static const adj_material default_material;

/* Returns the time it took. A single job is not shared, and so counts as serial. */
static uint64_t run_stage(adj_renderer *r, uint32_t jobs, pool_job *job) {
    uint64_t start = adj_clock_ns();
    adj_pool_run(r->pool, jobs, job, r);
    uint64_t elapsed = jobs > 1 ? adj_clock_ns() - start : 0;
    r->parallel_ns += elapsed;
    return elapsed;
}

static bool is_posed(const adj_draw *d) {
    return (d->joints && d->mesh->joints_needed) ||
           (d->morph_weights && d->mesh->morph_target_count);
}

static size_t posed_bytes(const adj_mesh *mesh) {
    return pack_count(mesh) * sizeof(pack) +
           sizeof(channel) * mesh->cluster_count * mesh->layout.posed;
}

/* Numbers the frame's packs, and finds room for posed geometry. */
static bool list_draws(adj_renderer *r, uint64_t *triangles, bool *any_posed) {
    pass *p = &r->pass;
    const adj_draw *draws = p->frame->draws;
    uint64_t packs = 0;
    size_t bytes = 0;
    for (uint32_t i = 0; i < p->frame->draw_count; i++)
        if (is_posed(&draws[i])) bytes += posed_bytes(draws[i].mesh);
    if (!buffer_reserve(&r->posed, bytes, 0) ||
        !buffer_reserve(&r->draws, p->frame->draw_count * sizeof(prepared_draw), 0))
        return false;
    *any_posed = bytes > 0;
    p->draws = r->draws.data;
    char *room = r->posed.data;
    for (uint32_t i = 0; i < p->frame->draw_count; i++) {
        prepared_draw *d = &p->draws[i];
        const adj_mesh *mesh = draws[i].mesh;
        d->source = &draws[i];
        d->mesh = mesh;
        d->material = draws[i].material ? draws[i].material : &default_material;
        d->first_pack = (uint32_t)packs;
        d->posed = is_posed(&draws[i]);
        d->packs = d->posed ? (const pack *)(void *)room : mesh->packs;
        d->geometry =
            d->posed ? (channel *)(void *)(room + pack_count(mesh) * sizeof(pack)) : mesh->channels;
        d->geometry_stride = d->posed ? mesh->layout.posed : mesh->layout.total;
        if (d->posed) room += posed_bytes(mesh);
        packs += pack_count(mesh);
        *triangles += mesh->triangle_count;
    }
    p->pack_count = (uint32_t)packs;
    return packs < UINT32_MAX;
}

static uint32_t pack_jobs(const pass *p) {
    return min_u(p->pack_count, JOBS_A_WORKER * p->worker_count);
}

/* Poses or bins one job's share of the frame's packs. */
static void visit_packs(adj_renderer *r, uint32_t job, worker *w, bool posing) {
    const pass *p = &r->pass;
    uint32_t first = (uint32_t)((uint64_t)p->pack_count * job / pack_jobs(p));
    uint32_t end = (uint32_t)((uint64_t)p->pack_count * (job + 1) / pack_jobs(p));
    uint32_t draw = 0;
    for (uint32_t above = p->frame->draw_count; above - draw > 1;) {
        uint32_t middle = draw + (above - draw) / 2;
        if (p->draws[middle].first_pack <= first)
            draw = middle;
        else
            above = middle;
    }
    for (uint32_t i = first; i < end; i++) {
        while (i - p->draws[draw].first_pack >= pack_count(p->draws[draw].mesh)) draw++;
        const prepared_draw *d = &p->draws[draw];
        if (posing && d->posed) r->kernels->pose_pack(d, i - d->first_pack);
        if (!posing && !d->skipped) r->kernels->bin_pack(w, draw, i - d->first_pack);
    }
}

static void pose_job(void *context, uint32_t job, uint32_t index) {
    adj_renderer *r = context;
    visit_packs(r, job, r->workers[index], true);
}

static void bin_job(void *context, uint32_t job, uint32_t index) {
    adj_renderer *r = context;
    visit_packs(r, job, r->workers[index], false);
}

static void prepare_job(void *context, uint32_t job, uint32_t index) {
    (void)index;
    const pass *p = &((adj_renderer *)context)->pass;
    uint32_t first = job * DRAWS_A_JOB;
    for (uint32_t i = first; i - first < DRAWS_A_JOB && i < p->frame->draw_count; i++)
        adj_prepare_draw(p, &p->draws[i]);
}

static void tile_job(void *context, uint32_t tile, uint32_t index) {
    adj_renderer *r = context;
    r->kernels->draw_tile(r->workers[index], tile);
}

static bool empty_bins(adj_renderer *r) {
    pass *p = &r->pass;
    size_t bytes = (p->tile_count + 1) * sizeof(uint32_t);
    for (uint32_t i = 0; i < r->worker_count; i++) {
        worker *w = r->workers[i];
        if (!buffer_reserve(&w->bins, bytes, 0)) return false;
        memset(w->bins.data, 0xff, bytes);
        w->next_entry = w->end_entry = 0;
        w->counters = (counters){0};
    }
    size_t capacity = r->entries.capacity_bytes / sizeof(bin_entry);
    p->entries = r->entries.data;
    p->entry_capacity = capacity < INT32_MAX ? (uint32_t)capacity : INT32_MAX;
    p->entries_claimed = 0;
    return true;
}

/* When the entries run out, binning only counts what it needs, and is then done again. The spare
 * blocks make the room enough however the next frame's work falls among the threads. */
static bool fill_bins(adj_renderer *r, uint64_t *elapsed_ns) {
    pass *p = &r->pass;
    *elapsed_ns += run_stage(r, divide_up(p->frame->draw_count, DRAWS_A_JOB), prepare_job);
    for (;;) {
        if (!empty_bins(r)) return false;
        *elapsed_ns += run_stage(r, pack_jobs(p), bin_job);
        if (p->entries_claimed <= p->entry_capacity) return true;
        uint64_t needed = p->entries_claimed + (uint64_t)r->worker_count * ENTRY_BLOCK;
        if (needed > INT32_MAX || !buffer_reserve(&r->entries, needed * sizeof(bin_entry), 0))
            return false;
    }
}

/* Any worker may get the busiest tile next time, so all are given room for it now. */
static bool level_scratch(adj_renderer *r) {
    for (int k = 0; k < SCRATCH_COUNT; k++) {
        size_t most = 0;
        for (uint32_t i = 0; i < r->worker_count; i++)
            if (r->workers[i]->scratch[k].capacity_bytes > most)
                most = r->workers[i]->scratch[k].capacity_bytes;
        for (uint32_t i = 0; i < r->worker_count; i++)
            if (!adj_buffer_grow(&r->workers[i]->scratch[k], most, 0)) return false;
    }
    return true;
}

static adj_status run_pass(adj_renderer *r, uint64_t *bin_ns, uint64_t *tile_ns) {
    if (!fill_bins(r, bin_ns)) return ADJ_ERROR_MEMORY;
    *tile_ns += run_stage(r, r->pass.tile_count, tile_job);
    if (r->pass.status != ADJ_OK) return (adj_status)r->pass.status;
    return level_scratch(r) ? ADJ_OK : ADJ_ERROR_MEMORY;
}

static adj_status cast_shadows(adj_renderer *r, uint64_t *elapsed_ns) {
    shadow_map *map = &r->pass.shadow;
    uint32_t resolution = r->pass.frame->shadow.resolution;
    map->size = resolution ? (int32_t)resolution : DEFAULT_SHADOW_SIZE;
    map->stride = map->size + 2 * SHADOW_BORDER;
    size_t stride = (size_t)map->stride, border = SHADOW_BORDER * sizeof(uint16_t);
    map->cell_stride = (map->size + TILE + 2 * SHADOW_BORDER) >> SHADOW_CELL_BITS;
    size_t cells = (size_t)map->cell_stride * (size_t)map->cell_stride;
    if (!buffer_reserve(&r->shadow_texels,
                        cells * sizeof(int32_t) + stride * stride * sizeof(uint16_t), 0))
        return ADJ_ERROR_MEMORY;
    map->cells = memset(r->shadow_texels.data, 0, cells * sizeof(int32_t));
    map->texels = (uint16_t *)(map->cells + cells);
    /* The tiles at the sides clear their own part of the border. */
    memset(map->texels, 0, stride * border);
    memset(map->texels + stride * (stride - SHADOW_BORDER), 0, stride * border);
    adj_aim_shadow(&r->pass);
    adj_status status = run_pass(r, elapsed_ns, elapsed_ns);
    adj_aim_camera(&r->pass);
    return status;
}

/* A tile's three stages take turns, so they share the elapsed time by their thread time. */
static void add_up(const adj_renderer *r, uint64_t tile_ns, adj_stats *s) {
    for (uint32_t i = 0; i < r->worker_count; i++) {
        const counters *c = &r->workers[i]->counters;
        s->triangles_drawn += c->triangles_drawn;
        s->pixels_tested += c->pixels_tested;
        s->pixels_covered += c->pixels_covered;
        s->pixels_shaded += c->pixels_shaded;
        s->active_tiles += (uint32_t)c->active_tiles;
        s->raster_ms += (double)c->raster_ns;
        s->shade_ms += (double)c->shade_ns;
        s->resolve_ms += (double)c->resolve_ns;
    }
    double scale = (double)tile_ns / 1e6 / max_d(s->raster_ms + s->shade_ms + s->resolve_ms, 1);
    s->raster_ms *= scale;
    s->shade_ms *= scale;
    s->resolve_ms *= scale;
    s->tiles = r->pass.tile_count;
    s->threads = r->worker_count;
    s->isa = r->isa;
}

static void begin_inspection(const pass *p, adj_inspection *i) {
    *i = (adj_inspection){
        .x = i->x, .y = i->y, .id = {ADJ_NONE, ADJ_NONE}, .depth = camera_depth(p, 0)};
    i->sample[0] = i->x + 0.5 + (double)sample_offset(p->samples, 0, 0) / SUBPIXELS;
    i->sample[1] = i->y + 0.5 + (double)sample_offset(p->samples, 0, 1) / SUBPIXELS;
}

adj_status adj_render(adj_renderer *renderer, const adj_frame *frame) {
    uint64_t start_ns = adj_clock_ns(), pose_ns = 0, shadow_ns = 0, bin_ns = 0, tile_ns = 0;
    adj_status status = renderer ? adj_check_frame(frame) : ADJ_ERROR_ARGUMENT;
    if (status != ADJ_OK) return status;
    pass *p = &renderer->pass;
    *p = (pass){
        .frame = frame, .workers = renderer->workers, .worker_count = renderer->worker_count};
    renderer->parallel_ns = 0;
    adj_aim_camera(p);
    if (p->debug.inspection) begin_inspection(p, p->debug.inspection);

    adj_stats stats = {0};
    bool any_posed = false;
    if (!list_draws(renderer, &stats.triangles, &any_posed)) return ADJ_ERROR_MEMORY;
    if (any_posed) pose_ns = run_stage(renderer, pack_jobs(p), pose_job);
    if (frame->shadow.radius > 0 && p->shades) status = cast_shadows(renderer, &shadow_ns);
    if (status == ADJ_OK) status = run_pass(renderer, &bin_ns, &tile_ns);
    if (status != ADJ_OK || !frame->stats) return status;

    add_up(renderer, tile_ns, &stats);
    stats.pose_ms = (double)pose_ns / 1e6;
    stats.shadow_ms = (double)shadow_ns / 1e6;
    stats.bin_ms = (double)bin_ns / 1e6;
    stats.serial_ms = (double)(adj_clock_ns() - start_ns - renderer->parallel_ns) / 1e6;
    *frame->stats = stats;
    return ADJ_OK;
}
