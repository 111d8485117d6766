/* In: a tile's layers. Out: the story of the inspected pixel, if it is in the tile. */
#ifndef ADJ_DEBUG_FIND_INSPECTED_H
#define ADJ_DEBUG_FIND_INSPECTED_H

#include "core/geometry/vertex.h"
#include "core/state/hooks.h"
#include "core/state/layout.h"
#include "inspect.h"

static void find_inspected(const tile *t, const tile_samples *s, adj_inspection *out) {
    uint32_t x = out->x - (uint32_t)t->x, y = out->y - (uint32_t)t->y;
    if (x >= (uint32_t)t->width || y >= (uint32_t)t->height) return;
    uint32_t pixel = pixel_index(x, y);
    const float *layer = front_layer(t->pass, s, pixel, LANES);
    int32_t record = layer_records(layer, 0)[pixel];
    if (record == NO_RECORD) return;
    out->id = identify_record(t->pass, s, record);
    out->depth = camera_depth(t->pass, layer_depths(layer, 0)[pixel]);
    const prepared_draw *d = &t->pass->draws[out->id.draw];
    uint32_t triangle = (uint32_t)record_words(s)[record + RECORD_TRIANGLE];
    uint32_t index = triangle / CLUSTER_TRIANGLES;
    screen_vertices vertices;
    project_cluster(d, index, &vertices);
    adj_inspect_triangle(t->pass, d, &vertices,
                         cluster_triangles(d->mesh, index)[triangle % CLUSTER_TRIANGLES], out);
}

#endif
