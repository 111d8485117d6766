/* The layer loop. In: a tile's samples. Out: its light, with each fragment shaded once. */
#ifndef ADJ_PIPELINE_LAYER_LOOP_H
#define ADJ_PIPELINE_LAYER_LOOP_H

#include "core/debug/fragment_report.h"
#include "core/output/composite.h"
#include "core/shade/half_rate.h"
#include "pass_type.h"

/* Gives the debug hook finished colours. What it returns is shown as it is. */
static void recolour_by_hook(const tile *t, const tile_samples *s, const prepared_draw *d,
                             bool tone_mapped, batch *b, stream colours[3]) {
    const adj_map *map = &d->material->base_colour_map;
    size_t count = b->fragments.count;
    placed_taps unused;
    altered_map altered;
    if (tone_mapped) tone_map_batch(t->pass->frame->tone_curve, colours, colours, count);
    if (map->texture)
        place_map(&(tap_request){&b->interpolated, count,
                                 map_for_placing(map, t->pass->debug.what_if, &altered), NULL,
                                 NO_PROBE},
                  &unused, b->texels.mip_level);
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

static void report_shortcuts(const tile *t, const prepared_draw *d, const fragment_list *f) {
    const adj_texture *texture = d->material->base_colour_map.texture;
    uint8_t taken = texture && t->pass->sampling.one_level && allows_one_level(texture)
                        ? ADJ_SHORTCUT_ONE_LEVEL
                        : 0;
    if (f->whole_quads && d->lighting == LIGHTING_PBR)
        taken |= suits_half_rate(d) ? ADJ_SHORTCUT_HALF_RATE : ADJ_SHORTCUT_QUAD;
    if (d->refracts && t->pass->takes_shortcuts) taken |= ADJ_SHORTCUT_GLASS;
    for (size_t i = 0; i < f->count; i++)
        report_shortcut(t, (int32_t)(f->x[i] + (TILE_MIDDLE + 0.5f)),
                        (int32_t)(f->y[i] + (TILE_MIDDLE + 0.5f)), taken);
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
            if (how.whole_quads && suits_half_rate(d)) {
                scratch->pixels_shaded += shade_at_half_rate(t, s, d, b, &scratch->shaded);
            } else {
                shade_batch(t, s, d, b, &scratch->shaded);
                scratch->pixels_shaded += b->fragments.count;
            }
            if (p->debug.shortcuts) report_shortcuts(t, d, &b->fragments);
            batch_colours f = finish_batch(t, s, d, b, &scratch->shaded);
            f.sample_counts = scratch->sample_counts;
            if (p->type->write_batch)
                p->type->write_batch(t, how.layer_index, taken, end, &scratch->shaded,
                                     b->fragments.count);
            else
                composite_batch(p, s, layer, taken, end, f, how.samples, how.translucent, light);
        }
        group = list->next_waiting;
    }
}

INLINE void shade_layers(const tile *t, const tile_samples *s, int samples, bool is_deep,
                         shading_scratch *scratch, tile_light *light) {
    for (int32_t i = 0; i < s->layer_count && !is_deep; i++)
        shade_groups(t, s, find_runs(s, scratch, translucent_layer(s, i, samples), i, samples),
                     (sweep){i, samples, true, false}, scratch, light);
    bool joined = samples > 1 && finds_patches(t->pass);
    if (joined)
        shade_groups(t, s, find_whole_quads(s, scratch),
                     (sweep){OPAQUE_LAYER, samples, false, true}, scratch, light);
    int32_t first_group = joined ? find_broken_quads(s, scratch)
                                 : find_runs(s, scratch, s->opaque, OPAQUE_LAYER, samples);
    shade_groups(t, s, first_group, (sweep){OPAQUE_LAYER, samples, false, false}, scratch, light);
}

/* A deep tile's light has its translucent layers already. */
static void shade_tile(const tile *t, const tile_samples *s, bool is_deep, shading_scratch *scratch,
                       tile_light *light) {
    const pass *p = t->pass;
    assert(scratch->lists.capacity_bytes >= s->group_count * sizeof(run_list));
    for (uint32_t i = 0; i < s->group_count; i++)
        ((run_list *)scratch->lists.data)[i].first_run = NO_RUN;
    if (!p->type->write_batch && !is_deep && has_blended_pixels(p, s)) clear_light(p, s, light);
    if (p->samples == 1)
        shade_layers(t, s, 1, is_deep, scratch, light);
    else
        shade_layers(t, s, MAX_SAMPLES, is_deep, scratch, light);
}

#endif
