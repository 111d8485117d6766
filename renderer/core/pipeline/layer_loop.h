/* The layer loop. In: a tile's samples. Out: its light, with each fragment shaded once. */
#ifndef ADJ_PIPELINE_LAYER_LOOP_H
#define ADJ_PIPELINE_LAYER_LOOP_H

#include "core/debug/fragment_report.h"
#include "core/output/composite.h"
#include "core/shade/material.h"
#include "pass_type.h"

/* Gives the debug hook finished colours. What it returns is shown as it is. */
static void recolour_by_hook(const tile *t, const tile_samples *s, const prepared_draw *d,
                             bool tone_mapped, batch *b, stream colours[3]) {
    const adj_map *map = &d->material->base_colour_map;
    size_t count = b->fragments.count;
    placed_taps unused;
    if (tone_mapped) tone_map_batch(t->pass->frame->tone_curve, colours, colours, count);
    if (map->texture)
        place_map(&(tap_request){&b->interpolated, count, map, NULL, NO_PROBE}, &unused,
                  b->texels.mip_level);
    report_fragments(t, s, d, b, colours);
}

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
        recolour_by_hook(t, s, d, f.scene_referred, b, colours->colour);
        f.scene_referred = false;
    } else if (f.scene_referred && !d->translucent && !p->needs_linear_light) {
        tone_map_batch(p->frame->tone_curve, colours->colour, colours->tone_mapped,
                       b->fragments.count);
        f.final = colours->tone_mapped;
    }
    return f;
}

/* The three kinds of compositing are constants here, so that each is compiled on its own. */
INLINE void composite_batch(const pass *p, const tile_samples *s, const float *layer,
                            const run *runs, const run *end, batch_colours f, int samples,
                            bool translucent, tile_light *light) {
    if (!translucent && !s->layer_count && !p->needs_linear_light)
        composite_runs(p, NULL, layer, runs, end, f, (compositing){samples, false, false}, light);
    else if (!s->tinted)
        composite_runs(p, s, layer, runs, end, f, (compositing){samples, translucent, false},
                       light);
    else
        composite_runs(p, s, layer, runs, end, f, (compositing){samples, translucent, true}, light);
}

INLINE void shade_layer(const tile *t, const tile_samples *s, int32_t layer_index, int samples,
                        bool translucent, shading_scratch *scratch, tile_light *light) {
    const pass *p = t->pass;
    const float *layer = translucent ? translucent_layer(s, layer_index, samples) : s->opaque;
    for (int32_t group = find_runs(s, scratch, layer, layer_index, samples); group != NO_RUN;) {
        run_list *list = (run_list *)scratch->lists.data + group;
        const prepared_draw *d = &p->draws[group_draws(s)[group]];
        while (list->first_run != NO_RUN) {
            run taken[BATCH];
            const run *end = fill_batch(scratch, list, layer, samples, taken);
            size_t count = scratch->batch.fragments.count;
            shade_batch(t, s, d, &scratch->batch, &scratch->shaded);
            scratch->pixels_shaded += count;
            batch_colours f = finish_batch(t, s, d, &scratch->batch, &scratch->shaded);
            if (p->type->write_batch)
                p->type->write_batch(t, layer_index, taken, end, &scratch->shaded, count);
            else
                composite_batch(p, s, layer, taken, end, f, samples, translucent, light);
        }
        group = list->next_waiting;
    }
}

INLINE void shade_layers(const tile *t, const tile_samples *s, int samples,
                         shading_scratch *scratch, tile_light *light) {
    for (int32_t i = 0; i < s->layer_count; i++)
        shade_layer(t, s, i, samples, true, scratch, light);
    shade_layer(t, s, OPAQUE_LAYER, samples, false, scratch, light);
}

static void shade_tile(const tile *t, const tile_samples *s, shading_scratch *scratch,
                       tile_light *light) {
    const pass *p = t->pass;
    assert(scratch->lists.capacity_bytes >= s->group_count * sizeof(run_list));
    for (uint32_t i = 0; i < s->group_count; i++)
        ((run_list *)scratch->lists.data)[i].first_run = NO_RUN;
    if (!p->type->write_batch && (s->layer_count || p->needs_linear_light))
        clear_light(p, s, light);
    if (p->samples == 1)
        shade_layers(t, s, 1, scratch, light);
    else
        shade_layers(t, s, MAX_SAMPLES, scratch, light);
}

#endif
