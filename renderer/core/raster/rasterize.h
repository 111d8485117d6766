/* In: one cluster of a tile's bin. Out: the samples that it wins, and its records. */
#ifndef ADJ_RASTER_RASTERIZE_H
#define ADJ_RASTER_RASTERIZE_H

#include "attributes.h"
#include "hooked.h"
#include "points.h"
#include "primitive.h"
#include "setup.h"
#include "traverse.h"

static void clear_samples(tile_samples *s, int samples, bool with_records) {
    _Static_assert(NO_RECORD == -1, "its bytes are all set");
    for (int sample = 0; sample < samples; sample++) {
        float *depths = layer_depths(s->opaque, sample);
        int32_t *records = layer_records(s->opaque, sample);
        UNROLL
        for (uint32_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES)
            vf_store(depths + pixel, vf_splat(EMPTY_DEPTH));
        if (with_records) memset(records, 0xff, TILE_PIXELS * sizeof *records);
    }
    for (uint32_t i = 0; i < TILE_PIXELS / LANES; i++) s->layer_counts[i] = 0;
    s->layer_count = s->records_used = 0;
    s->group_count = 0;
    s->tinted = s->all_blended = s->overflowed = s->out_of_memory = false;
}

INLINE bool is_covered_nearer(const tile_samples *s, const bin_entry *e, uint32_t right,
                              uint32_t bottom, int samples) {
    for (size_t y = e->top; y <= bottom; y++) {
        vf farthest = vf_splat(INFINITY);
        for (size_t quad = y * TILE_QUADS + e->left; quad <= y * TILE_QUADS + right; quad++) {
            UNROLL
            for (int k = 0; k < samples * QUAD_PIXELS; k += LANES)
                farthest = vf_min(farthest, vf_load(layer_depths(s->opaque, k / QUAD_PIXELS) +
                                                    quad * QUAD_PIXELS + k % QUAD_PIXELS));
        }
        if (mask_any(vf_at_most(farthest, vf_splat(e->nearest)))) return false;
    }
    return true;
}

/* Whether it is wholly behind what is already there, and need not be opened. */
static bool is_hidden(const tile *t, const tile_samples *s, const bin_entry *e) {
    const pass *p = t->pass;
    if (p->keeps_hidden) return false;
    uint32_t right = min_u(e->right, (uint32_t)(t->width - 1) / QUAD);
    uint32_t bottom = min_u(e->bottom, (uint32_t)(t->height - 1) / QUAD);
    /* One look in the middle settles most clusters that are not hidden. */
    uint32_t middle = pixel_index((e->left + right) * QUAD / 2, (e->top + bottom) * QUAD / 2);
    if (layer_depths(s->opaque, 0)[middle] <= e->nearest) return false;
    return p->samples == 1 ? is_covered_nearer(s, e, right, bottom, 1)
                           : is_covered_nearer(s, e, right, bottom, MAX_SAMPLES);
}

/* Two draws that collide in the cache may each get several groups, which costs only speed. */
static uint32_t group_for(tile_samples *s, uint32_t draw) {
    uint32_t *recent = &s->recent_groups[draw % GROUP_CACHE];
    if (*recent >= s->group_count || group_draws(s)[*recent] != draw) {
        *recent = s->group_count++;
        group_draws(s)[*recent] = draw;
    }
    return *recent;
}

/* Returns where the survivors' records are to go, or NULL if there are none, or no memory. */
INLINE float *room_for_records(const open_cluster *o, tile_samples *out) {
    if (!o->survivors.count) return NULL;
    size_t used = (size_t)out->records_used,
           needed = used + SURVIVORS * (size_t)o->draw->record_floats;
    if (needed < INT32_MAX &&
        buffer_reserve(&out->records, needed * sizeof(float), used * sizeof(float)))
        return records_of(out) + used;
    out->out_of_memory = true;
    return NULL;
}

/* The hook's pixels may add records after the survivors' own. A deep tile adds none, and counts its
 * survivors from the records that were used before them. */
static void rasterize_by_hook(const open_cluster *o, quad_queues *q, tile_samples *out,
                              int32_t floats) {
    if (!out->deep.is_collecting) out->records_used += floats;
    cover_by_hook(o, q, out);
    if (out->deep.is_collecting) out->records_used += floats;
    out->tinted |= o->draw->transmits && o->draw->translucent;
}

/* Attributes wait until the cluster has won a sample, unless its mask needs them for that. */
static void rasterize_triangles(open_cluster *o, quad_queues *q, tile_samples *out) {
    const prepared_draw *d = o->draw;
    survivors *s = &o->survivors;
    set_up_triangles(o);
    float *records = room_for_records(o, out);
    if (!records) return;
    bool is_hooked = o->tile.pass->debug.find_pixels;
    int32_t floats = (int32_t)s->count * d->record_floats;
    if (d->masked || is_hooked) write_records(o, group_for(out, o->entry->draw), records);
    if (out->deep.is_collecting) add_survivors_as_surfaces(o, out);
    FOR_EACH_VECTOR (i, s->count)
        vi_store(s->records + i,
                 (lane_indices() + (int32_t)i) * d->record_floats + out->records_used);
    if (is_hooked) {
        rasterize_by_hook(o, q, out, floats);
        return;
    }
    q->wrote_samples = false;
    traverse_survivors(o, q, out);
    if (!q->wrote_samples) return;
    if (!d->masked && has_many_losers(s, q->may_have_won))
        write_winners_records(o, q->may_have_won, group_for(out, o->entry->draw), records);
    else if (!d->masked)
        write_records(o, group_for(out, o->entry->draw), records);
    out->tinted |= d->transmits && d->translucent;
    out->records_used += floats;
}

static void rasterize_points(open_cluster *o, quad_queues *q, tile_samples *out) {
    if (!takes_point_path(o)) {
        rasterize_triangles(o, q, out);
        return;
    }
    draw_points(o, q, out);
    float *records = room_for_records(o, out);
    if (!records) return;
    write_point_records(o, group_for(out, o->entry->draw), records);
    out->records_used += (int32_t)o->survivors.count * o->draw->record_floats;
}

/* There must be room for another group. */
INLINE void rasterize_cluster(const bin_entry *e, open_cluster *o, quad_queues *q,
                              tile_samples *out) {
    const prepared_draw *d = &o->tile.pass->draws[e->draw];
    assert(!d->skipped && e->cluster < d->mesh->cluster_count);
    o->entry = e;
    o->draw = d;
    project_cluster(d, e->cluster, &o->vertices);
    d->primitive->rasterize(o, q, out);
    q->counts.triangles_drawn += o->survivors.first_seen;
}

/* A mesh of a million triangles does not fit in the cache. */
INLINE void prefetch_entry(const pass *p, const bin_entry *e) {
    const prepared_draw *d = &p->draws[e->draw];
    const char *positions = (const char *)cluster_geometry(d, e->cluster);
    const char *triangles = (const char *)cluster_triangles(d->mesh, e->cluster);
    bool points = d->mesh->kind.is_vertex;
    /* The positions, and for records the first channels after them. */
    size_t channels = p->needs_records ? min_u(d->geometry_stride, points ? 4 : 6) : 3;
    for (size_t at = 0; at < channels * sizeof(channel); at += 64)
        __builtin_prefetch(positions + at);
    if (points) return;
    for (size_t at = 0; at < CLUSTER_TRIANGLES * sizeof(uint32_t); at += 64)
        __builtin_prefetch(triangles + at);
}

#endif
