/* Tells the debug hook about each fragment of a shaded batch, and takes back its colour. */
#ifndef ADJ_DEBUG_FRAGMENT_REPORT_H
#define ADJ_DEBUG_FRAGMENT_REPORT_H

#include "core/state/batch.h"
#include "core/state/hooks.h"

/* A weight over w is zero on its edge and affine on the screen, so its slope gives the distance. */
static float edge_distance(const tile_samples *s, const prepared_draw *d, const batch *b,
                           size_t i) {
    float nearest = INFINITY;
    for (int k = 0; k < d->row_floats / 4; k++) {
        if (d->planes[k] < VARYING_BARYCENTRIC || d->planes[k] >= VARYING_Z) continue;
        const float *p = rows_of(s) + b->rows[i] + k / 2 * CHUNK_FLOATS + k % 2 * 3;
        double slope = sqrt((double)p[0] * p[0] + (double)p[1] * p[1]);
        nearest = min_f((float)((p[0] * b->x[i] + p[1] * b->y[i] + p[2]) / slope), nearest);
    }
    return nearest;
}

/* The batch's mip levels must be those of the base colour map. */
static void report_fragments(const tile *t, const tile_samples *s, const prepared_draw *d,
                             batch *b) {
    const adj_map *map = &d->material->base_colour_map;
    for (size_t i = 0; i < b->count; i++) {
        const float *row = rows_of(s) + b->rows[i];
        float inverse_w = row[0] * b->x[i] + row[1] * b->y[i] + row[2], colour[3];
        adj_fragment_report r = {
            .id = identify_row(t->pass, s, b->rows[i]),
            .x = (uint32_t)(t->x + (int32_t)(b->x[i] + (TILE_MIDDLE + 0.5f))),
            .y = (uint32_t)(t->y + (int32_t)(b->y[i] + (TILE_MIDDLE + 0.5f))),
            .edge_distance_pixels = edge_distance(s, d, b, i),
            .depth = (float)camera_depth(t->pass, b->varyings[VARYING_Z][i] * inverse_w),
            .w = 1 / inverse_w,
            .mip_level = map->texture ? (float)b->mip_steps[i] / WEIGHT_ONE : -1,
        };
        for (int k = 0; k < 3; k++) {
            r.barycentric[k] = b->varyings[VARYING_BARYCENTRIC + k][i];
            r.normal[k] = b->varyings[VARYING_NORMAL + k][i];
            colour[k] = b->colour[k][i];
        }
        normalize3(r.normal);
        t->pass->debug.on_fragment(t->pass->debug.user, &r, colour);
        for (int k = 0; k < 3; k++) b->colour[k][i] = colour[k];
    }
}

#endif
