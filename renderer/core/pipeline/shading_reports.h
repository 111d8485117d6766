/* What shading tells the debug hooks: each fragment, whose colour they may change, and the
 * shortcuts that it took. */
#ifndef PIPELINE_SHADING_REPORTS_H
#define PIPELINE_SHADING_REPORTS_H

#include "core/output/tone_map.h"
#include "core/shade/half_rate.h"
#include "core/shade/patches.h"
#include "core/state/identify.h"

/* A weight over w is zero on its edge and affine on the screen, so its slope gives the distance. */
static float edge_distance(const tile_samples *s, const prepared_draw *d, const fragment_list *f,
                           size_t i) {
    float nearest = INFINITY;
    for (int k = 0; k < plane_count(d); k++) {
        if (d->planes[k] < VARYING_BARYCENTRIC || d->planes[k] >= VARYING_Z) continue;
        const float *p = records_of(s) + f->records[i] + k / 2 * CHUNK_FLOATS + k % 2 * 3;
        double slope = sqrt((double)p[0] * p[0] + (double)p[1] * p[1]);
        nearest = min_f((float)((p[0] * f->x[i] + p[1] * f->y[i] + p[2]) / slope), nearest);
    }
    return nearest;
}

static void describe_cluster(const prepared_draw *d, uint32_t cluster, float out[3]) {
    out[0] = (float)(d->is_coarse ? d->source->mesh->cluster_count + cluster : cluster);
    out[1] = d->is_coarse ? (float)d->levels->cluster_levels[cluster] : 0;
    out[2] = 0;
}

/* The batch's mip levels must be those of the base colour map. */
static void report_fragments(const tile *t, const tile_samples *s, const prepared_draw *d,
                             const batch *b, stream colours[3]) {
    const fragment_list *f = &b->fragments;
    const adj_map *map = &d->material->base_colour_map;
    for (size_t i = 0; i < f->count; i++) {
        const float *record = records_of(s) + f->records[i];
        float inverse_w = record[0] * f->x[i] + record[1] * f->y[i] + record[2], colour[3];
        adj_fragment_report r = {
            .id = identify_record(t->pass, s, f->records[i]),
            .x = (uint32_t)(t->x + (int32_t)(f->x[i] + (TILE_MIDDLE + 0.5f))),
            .y = (uint32_t)(t->y + (int32_t)(f->y[i] + (TILE_MIDDLE + 0.5f))),
            .edge_distance_pixels = edge_distance(s, d, f, i),
            .depth =
                (float)camera_depth(t->pass, b->interpolated.varyings[VARYING_Z][i] * inverse_w),
            .w = 1 / inverse_w,
            .mip_level = map->texture ? (float)b->texels.mip_level[i] / WEIGHT_ONE : -1,
        };
        for (int k = 0; k < 3; k++) {
            r.barycentric[k] = b->interpolated.varyings[VARYING_BARYCENTRIC + k][i];
            r.normal[k] = b->interpolated.varyings[VARYING_NORMAL + k][i];
            colour[k] = colours[k][i];
        }
        normalize3(r.normal);
        if (t->pass->debug.channel == ADJ_CHANNEL_CLUSTER)
            describe_cluster(
                d, (uint32_t)record_words(s)[f->records[i] + RECORD_TRIANGLE] / CLUSTER_TRIANGLES,
                colour);
        t->pass->debug.on_fragment(t->pass->debug.user, &r, colour);
        for (int k = 0; k < 3; k++) colours[k][i] = colour[k];
    }
}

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
                                 map_for_placing(map, t->pass->sampling, &altered), NULL,
                                 NO_SEGMENT},
                  &unused, b->texels.mip_level);
    report_fragments(t, s, d, b, colours);
}

static void report_shortcuts(const tile *t, const prepared_draw *d, const fragment_list *f) {
    const adj_texture *texture = d->material->base_colour_map.texture;
    uint8_t taken = texture && t->pass->sampling.one_level && allows_one_level(texture)
                        ? ADJ_SHORTCUT_ONE_LEVEL
                        : 0;
    if (f->whole_quads && d->lighting == LIGHTING_PBR)
        taken |= suits_half_rate(t->pass, d) ? ADJ_SHORTCUT_HALF_RATE : ADJ_SHORTCUT_QUAD;
    if (d->refracts && t->pass->takes_shortcuts) taken |= ADJ_SHORTCUT_GLASS;
    for (size_t i = 0; i < f->count; i++)
        report_shortcut(t, (int32_t)(f->x[i] + (TILE_MIDDLE + 0.5f)),
                        (int32_t)(f->y[i] + (TILE_MIDDLE + 0.5f)), taken);
}

/* Joins them as usual, and reports the pixels where that changed a sample. */
__attribute__((noinline)) static void join_and_report_patches(const tile *t, tile_samples *s) {
    int32_t before[MAX_SAMPLES - 1][TILE_PIXELS];
    for (int sample = 1; sample < MAX_SAMPLES; sample++)
        memcpy(before[sample - 1], layer_records(s->opaque, sample), sizeof *before);
    join_patches(s);
    for (uint32_t i = 0; i < TILE_PIXELS; i++) {
        uint32_t x = i % TILE, y = i / TILE, pixel = pixel_index(x, y);
        for (int sample = 1; sample < MAX_SAMPLES; sample++)
            if (before[sample - 1][pixel] != layer_records(s->opaque, sample)[pixel])
                report_shortcut(t, (int32_t)x, (int32_t)y, ADJ_SHORTCUT_PATCH);
    }
}

#endif
