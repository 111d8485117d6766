/* Tells the debug hook about each fragment of a shaded batch, and takes back its colour. */
#ifndef ADJ_DEBUG_FRAGMENT_REPORT_H
#define ADJ_DEBUG_FRAGMENT_REPORT_H

#include "core/state/batch.h"
#include "core/state/hooks.h"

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
        t->pass->debug.on_fragment(t->pass->debug.user, &r, colour);
        for (int k = 0; k < 3; k++) colours[k][i] = colour[k];
    }
}

#endif
