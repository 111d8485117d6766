/* In: a tile's entries. Out: its visibility buffer and its A-buffer. Clusters are drawn nearest
 * first, and translucent ones follow all the opaque ones. */
#ifndef PIPELINE_VISIBILITY_H
#define PIPELINE_VISIBILITY_H

#include "core/raster/rasterize.h"
#include "core/shade/material.h"
#include "core/shade/occlusion_lookup.h"
#include "tile_entries.h"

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
INLINE bool rasterize_entries(const tile *t, worker_set *all, worker *w, const tile_entries *list,
                              bool translucent) {
    enum { ENTRIES_PER_POLL = 64, PREFETCH_AHEAD = 2 };
    const pass *p = t->pass;
    const bin_entry *entries = all->store.entries;
    const uint64_t *keys = list->keys;
    bool any_left_out = false;
    for (size_t i = 0, count = list->count; i < count; i++) {
        const bin_entry *e = &entries[(uint32_t)keys[i]];
        bool left_out = p->draws[e->draw].translucent != translucent;
        any_left_out |= left_out;
        if (left_out || misses_window(e, &w->cluster) || is_hidden(t, &w->samples, e)) continue;
        if ((i + 1) % ENTRIES_PER_POLL == 0 && !keep_going(p, all, w)) return false;
        if (i + PREFETCH_AHEAD < count)
            prefetch_entry(p, &entries[(uint32_t)keys[i + PREFETCH_AHEAD]]);
        rasterize_cluster(e, &w->cluster, &w->queues, &w->samples);
        if (translucent && w->samples.overflowed && !wants_nearest_layer(p)) break;
    }
    return any_left_out;
}

typedef struct tile_visibility {
    tile_samples *samples; /* NULL if no surface shows */
    raster_counts opaque, translucent;
} tile_visibility;

static tile_visibility rasterize_tile(const tile *t, worker_set *all, worker *w,
                                      const tile_entries *entries) {
    const pass *p = t->pass;
    tile_samples *s = &w->samples;
    batch *b = &w->shading.batch;
    tile_visibility found = {0};
    if (!entries->count ||
        !reserve(all, &s->group_draws, (entries->count + 1) * sizeof(uint32_t), 0) ||
        !reserve(all, &w->shading.lists, entries->count * sizeof(run_list), 0))
        return found;
    prefetch_occlusion(t);
    clear_samples(s, p->samples, p->needs_records);
    w->cluster.tile = *t;
    w->cluster.window = t->drawn.pixels;
    w->queues.alpha = (alpha_source){&b->fragments, shade_for_alpha, w, b->texels.base_colour[3],
                                     w->shading.graininess};
    bool any_translucent = rasterize_entries(t, all, w, entries, false);
    found.opaque = take_counts(&w->queues);
    if (any_translucent) rasterize_entries(t, all, w, entries, true);
    found.translucent = take_counts(&w->queues);
    if (s->out_of_memory) all->status = ADJ_ERROR_MEMORY;
    if (s->records_used > 0 || !p->needs_records) found.samples = s;
    return found;
}

#endif
