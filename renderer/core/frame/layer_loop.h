/* The layer loop. In: a tile's samples. Out: its light, with each fragment shaded once. */
#ifndef ADJ_FRAME_LAYER_LOOP_H
#define ADJ_FRAME_LAYER_LOOP_H

#include "core/debug/fragment_report.h"
#include "core/output/map_texels.h"
#include "core/shade/material.h"

/* The debug hook is given finished colours, and what it returns is shown as it is. */
static shaded finish_batch(const tile *t, const tile_samples *s, const prepared_draw *d, batch *b) {
    const pass *p = t->pass;
    const stream *colour = (const stream *)b->colour;
    shaded f = {colour,
                colour,
                b->base[3],
                d->transmits ? (const stream *)b->passes : NULL,
                .lit = p->tone_maps && d->lighting == LIGHTING_PBR,
                .estimate = p->maps->bundles && d->lighting == LIGHTING_PBR};
    if (p->debug.on_fragment) {
        const adj_map *map = &d->material->base_colour_map;
        if (f.lit) tone_map_batch(p->frame->tone_curve, b->colour, b->colour, b->count);
        if (map->texture) place_map(b, map, NO_PROBE);
        report_fragments(t, s, d, b);
        f.lit = false;
    } else if (f.lit && !d->translucent && !p->keeps_light) {
        tone_map_batch(p->frame->tone_curve, b->colour, b->mapped, b->count);
        f.final = (const stream *)b->mapped;
    }
    return f;
}

/* `depth` is the layer's index, or -1 for the opaque one. */
INLINE void shade_layer(const tile *t, const tile_samples *s, int32_t depth, int samples,
                        bool translucent, shading_scratch *scratch, tile_light *light) {
    const pass *p = t->pass;
    const float *layer = translucent ? translucent_layer(s, depth, samples) : s->opaque;
    for (int32_t index = find_runs(s, scratch, layer, depth, samples); index != NO_RUN;) {
        run_list *list = (run_list *)scratch->lists.data + index;
        const prepared_draw *d = &p->draws[group_draws(s)[index]];
        while (list->first_run != NO_RUN) {
            run taken[BATCH];
            const run *end = fill_batch(scratch, list, layer, samples, taken);
            shade_batch(t, s, d, &scratch->batch);
            scratch->pixels_shaded += scratch->batch.count;
            shaded f = finish_batch(t, s, d, &scratch->batch);
            if (p->kind == PASS_BUNDLE)
                export_bundle_runs(t, layer, depth, taken, end, &scratch->batch);
            else if (!translucent && !s->layer_count && !p->keeps_light)
                composite_runs(p, NULL, layer, taken, end, f, (compositing){samples, false, false},
                               light);
            else if (!s->tinted)
                composite_runs(p, s, layer, taken, end, f,
                               (compositing){samples, translucent, false}, light);
            else
                composite_runs(p, s, layer, taken, end, f,
                               (compositing){samples, translucent, true}, light);
        }
        index = list->next_waiting;
    }
}

INLINE void shade_layers(const tile *t, const tile_samples *s, int samples,
                         shading_scratch *scratch, tile_light *light) {
    for (int32_t depth = 0; depth < s->layer_count; depth++)
        shade_layer(t, s, depth, samples, true, scratch, light);
    shade_layer(t, s, -1, samples, false, scratch, light);
}

/* The scratch must have room for a list for each group. */
static void shade_tile(const tile *t, const tile_samples *s, shading_scratch *scratch,
                       tile_light *light) {
    for (uint32_t i = 0; i < s->group_count; i++)
        ((run_list *)scratch->lists.data)[i].first_run = NO_RUN;
    if (t->pass->kind != PASS_BUNDLE && (s->layer_count || t->pass->keeps_light))
        clear_light(t->pass, s, light);
    if (t->pass->samples == 1)
        shade_layers(t, s, 1, scratch, light);
    else
        shade_layers(t, s, MAX_SAMPLES, scratch, light);
}

#endif
