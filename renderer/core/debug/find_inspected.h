/* In: a tile's layers. Out: the story of the inspected pixel, if it is in the tile. */
#ifndef ADJ_DEBUG_FIND_INSPECTED_H
#define ADJ_DEBUG_FIND_INSPECTED_H

#include "core/geometry/vertex.h"
#include "core/state/hooks.h"
#include "core/state/layout.h"
#include "inspect.h"

/* The nearest layer with something to see at a pixel; a shadow catcher is not a thing. */
static const float *front_layer(const tile *t, const tile_samples *s, uint32_t pixel) {
    for (int32_t i = 0; s->layer_count && i < s->layer_counts[pixel / LANES]; i++) {
        const float *layer = translucent_layer(s, i, t->pass->samples);
        uint32_t draw = identify_row(t->pass, s, layer_rows(layer, 0)[pixel]).draw;
        if (draw != ADJ_NONE && t->pass->draws[draw].lighting != LIGHTING_CATCHER) return layer;
    }
    return s->opaque;
}

static void find_inspected(const tile *t, const tile_samples *s, adj_inspection *out) {
    uint32_t x = out->x - (uint32_t)t->x, y = out->y - (uint32_t)t->y;
    if (x >= (uint32_t)t->width || y >= (uint32_t)t->height) return;
    uint32_t pixel = pixel_index(x, y);
    const float *layer = front_layer(t, s, pixel);
    int32_t row = layer_rows(layer, 0)[pixel];
    if (row == NO_ROW) return;
    out->id = identify_row(t->pass, s, row);
    out->depth = camera_depth(t->pass, layer_depths(layer, 0)[pixel]);
    const prepared_draw *d = &t->pass->draws[out->id.draw];
    uint32_t triangle = (uint32_t)row_words(s)[row + ROW_TRIANGLE];
    uint32_t index = triangle / CLUSTER_TRIANGLES;
    screen_vertices vertices;
    project_cluster(d, index, &vertices);
    adj_inspect_triangle(t->pass, d, &vertices,
                         cluster_triangles(d->mesh, index)[triangle % CLUSTER_TRIANGLES], out);
}

#endif
