/* The layer loop. In: a tile's samples. Out: its light, with each fragment shaded once. */
#ifndef ADJ_PIPELINE_LAYER_LOOP_H
#define ADJ_PIPELINE_LAYER_LOOP_H

#include "core/output/composite.h"
#include "core/shade/half_rate.h"
#include "pass_type.h"
#include "shading_reports.h"

static batch_colours finish_batch(const tile *t, const tile_samples *s, const prepared_draw *d,
                                  batch *b, shaded *colours) {
    const pass *p = t->pass;
    batch_colours f = {.light = colours->colour,
                       .final = colours->colour,
                       .alpha = colours->alpha,
                       .transmittance = d->transmits ? colours->transmittance : NULL,
                       .scene_referred = p->tone_maps && d->lighting == LIGHTING_PBR,
                       .estimate = p->inputs->bundles && d->lighting == LIGHTING_PBR};
    if (p->debug.on_fragment) {
        recolour_by_hook(t, s, d, f.scene_referred && !shown_channel(p), b, colours->colour);
        f.scene_referred = false;
    } else if (f.scene_referred && !d->translucent && !p->needs_linear_light) {
        tone_map_batch(p->frame->tone_curve, colours->colour, colours->tone_mapped,
                       b->fragments.count);
        f.final = colours->tone_mapped;
    } else if (p->light_range > 0) {
        FOR_EACH_VECTOR (i, b->fragments.count)
            v3_store(colours->tone_mapped, i,
                     v3_scale(v3_load(colours->colour, i), vf_splat(1 / p->light_range)));
        f.final = colours->tone_mapped;
    }
    return f;
}

/* The three kinds of compositing are constants here, so that each is compiled on its own. */
INLINE void composite_batch(const pass *p, const tile_samples *s, const float *layer,
                            const run *runs, const run *end, batch_colours f, int samples,
                            bool translucent, tile_light *light) {
    if (!translucent && !has_blended_pixels(p, s))
        composite_runs(p, NULL, layer, runs, end, f, (compositing){samples, false, false}, light);
    else if (!s->tinted)
        composite_runs(p, s, layer, runs, end, f, (compositing){samples, translucent, false},
                       light);
    else
        composite_runs(p, s, layer, runs, end, f, (compositing){samples, translucent, true}, light);
}

/* What is fixed while some runs of one layer are shaded. */
typedef struct sweep {
    int32_t layer_index;
    int samples;
    bool translucent, whole_quads;
} sweep;

INLINE void shade_groups(const tile *t, const tile_samples *s, int32_t first_group, sweep how,
                         shading_scratch *scratch, tile_light *light) {
    const pass *p = t->pass;
    const float *layer =
        how.translucent ? translucent_layer(s, how.layer_index, how.samples) : s->opaque;
    batch *b = &scratch->batch;
    for (int32_t group = first_group; group != NO_RUN;) {
        run_list *list = (run_list *)scratch->lists.data + group;
        const prepared_draw *d = &p->draws[group_draws(s)[group]];
        while (list->first_run != NO_RUN) {
            run taken[BATCH];
            const run *end =
                fill_batch(scratch, list, layer, how.samples > 1 && !how.whole_quads, taken);
            b->fragments.whole_quads = how.whole_quads;
            if (how.whole_quads && suits_half_rate(p, d)) {
                scratch->pixels_shaded += shade_at_half_rate(t, s, d, b, &scratch->shaded);
            } else {
                shade_batch(t, s, d, b, &scratch->shaded);
                scratch->pixels_shaded += b->fragments.count;
            }
            if (p->debug.shortcuts) report_shortcuts(t, d, &b->fragments);
            batch_colours f = finish_batch(t, s, d, b, &scratch->shaded);
            f.sample_counts = scratch->sample_counts;
            if (p->type->write_batch)
                p->type->write_batch(
                    t, &(shaded_runs){how.layer_index, taken, end, d, b, &scratch->shaded});
            else
                composite_batch(p, s, layer, taken, end, f, how.samples, how.translucent, light);
        }
        group = list->next_waiting;
    }
}

static void forget_runs(const tile_samples *s, shading_scratch *scratch) {
    assert(scratch->lists.capacity_bytes >= s->group_count * sizeof(run_list));
    for (uint32_t i = 0; i < s->group_count; i++)
        ((run_list *)scratch->lists.data)[i].first_run = NO_RUN;
}

INLINE void sweep_translucent_layer(const tile *t, const tile_samples *s, int32_t index,
                                    int samples, shading_scratch *scratch, tile_light *light) {
    shade_groups(t, s, find_runs(s, scratch, translucent_layer(s, index, samples), index, samples),
                 (sweep){index, samples, true, false}, scratch, light);
}

/* Starts the tile's light, with its A-buffer from front to back. */
static void shade_translucent_layers(const tile *t, const tile_samples *s, shading_scratch *scratch,
                                     tile_light *light) {
    const pass *p = t->pass;
    if (!p->type->write_batch && has_blended_pixels(p, s)) clear_light(p, s, light);
    if (s->layer_count) forget_runs(s, scratch);
    for (int32_t i = 0; i < s->layer_count; i++) {
        if (p->samples == 1)
            sweep_translucent_layer(t, s, i, 1, scratch, light);
        else
            sweep_translucent_layer(t, s, i, MAX_SAMPLES, scratch, light);
    }
}

/* Finishes the tile's light, with its visibility buffer. */
static void shade_opaque_layer(const tile *t, tile_samples *s, shading_scratch *scratch,
                               tile_light *light) {
    const pass *p = t->pass;
    forget_runs(s, scratch);
    if (p->samples == 1) {
        shade_groups(t, s, find_runs(s, scratch, s->opaque, OPAQUE_LAYER, 1),
                     (sweep){OPAQUE_LAYER, 1, false, false}, scratch, light);
        return;
    }
    if (finds_patches(p)) {
        if (p->debug.shortcuts)
            join_and_report_patches(t, s);
        else
            join_patches(s);
        shade_groups(t, s, find_whole_quads(s, scratch),
                     (sweep){OPAQUE_LAYER, MAX_SAMPLES, false, true}, scratch, light);
    }
    int32_t first_group = finds_patches(p)
                              ? find_broken_quads(s, scratch)
                              : find_runs(s, scratch, s->opaque, OPAQUE_LAYER, MAX_SAMPLES);
    shade_groups(t, s, first_group, (sweep){OPAQUE_LAYER, MAX_SAMPLES, false, false}, scratch,
                 light);
}

#endif
