/* Export. In: a tile's opaque layer. Out: the shadow map, the caller's depth and ids, and the pixel
 * that is being inspected. */
#ifndef ADJ_OUTPUT_EXPORT_H
#define ADJ_OUTPUT_EXPORT_H

#include "core/debug/inspect.h"
#include "core/state/report.h"
#include "core/geometry/vertex.h"

static void export_shadow_cells(const worker *w, uint16_t texels[TILE][TILE]) {
    enum { CELL = 1 << SHADOW_CELL_BITS };
    const shadow_map *map = &w->pass->shadow;
    int32_t *cells = map->cells + (w->y + SHADOW_BORDER) / CELL * map->cell_stride +
                     (w->x + SHADOW_BORDER) / CELL;
    for (int top = 0; top < TILE; top += CELL, cells += map->cell_stride) {
        uint16_t highest[TILE] = {0};
        for (int y = top; y < top + CELL; y++)
            for (int x = 0; x < TILE; x++)
                highest[x] = texels[y][x] > highest[x] ? texels[y][x] : highest[x];
        for (int cell = 0; cell < TILE / CELL; cell++) {
            int32_t most = 0;
            for (int x = cell * CELL; x < (cell + 1) * CELL; x++) most = max_i(most, highest[x]);
            cells[cell] = most;
        }
    }
}

static void export_shadow(worker *w, bool drawn) {
    const shadow_map *map = &w->pass->shadow;
    uint16_t texels[TILE][TILE];
    for (uint32_t pixel = 0; drawn && pixel < TILE_PIXELS; pixel += LANES) {
        typedef uint16_t narrow __attribute__((vector_size(2 * LANES)));
        vf depth = vf_load(layer_depths(w->opaque, 0) + pixel);
        vf stored =
            vf_if(vf_at_most(vf_splat(0), depth), vf_saturate(depth) * SHADOW_DEPTHS + SHADOW_FAR);
        narrow values = __builtin_convertvector(vi_round(stored), narrow);
        uint16_t *to = &texels[pixel_rows(pixel)[0]][pixel_columns(pixel)[0]];
        UNROLL
        for (int line = 0; line < LANES / QUAD; line++)
            memcpy(to + line * TILE, (uint16_t *)&values + line * QUAD, QUAD * sizeof *to);
    }
    if (drawn) export_shadow_cells(w, texels);
    if (!drawn) memset(texels[0], 0, sizeof texels[0]);
    for (int32_t y = 0; y < w->height; y++) {
        uint16_t *row = map->texels + (w->y + y + SHADOW_BORDER) * map->stride;
        if (w->width == TILE) /* a constant size is copied inline */
            memcpy(row + SHADOW_BORDER + w->x, texels[drawn ? y : 0], sizeof texels[0]);
        else
            memcpy(row + SHADOW_BORDER + w->x, texels[drawn ? y : 0],
                   (size_t)w->width * sizeof *row);
        if (w->x == 0) memset(row, 0, SHADOW_BORDER * sizeof *row);
        if (w->x + w->width == map->size)
            memset(row + SHADOW_BORDER + map->size, 0, SHADOW_BORDER * sizeof *row);
    }
}

static void export_depth_and_ids(worker *w, bool drawn) {
    const adj_target *t = &w->pass->frame->target;
    for (uint32_t y = 0; y < (uint32_t)w->height; y++) {
        size_t start = ((size_t)w->y + y) * t->width + (size_t)w->x;
        for (uint32_t x = 0; t->depth && x < (uint32_t)w->width; x++) {
            float depth = drawn ? max_f(layer_depths(w->opaque, 0)[pixel_index(x, y)], 0) : 0;
            t->depth[start + x] = (float)camera_depth(w->pass, depth);
        }
        for (uint32_t x = 0; t->ids && x < (uint32_t)w->width; x++)
            t->ids[start + x] =
                identify_row(w, drawn ? layer_rows(w->opaque, 0)[pixel_index(x, y)] : NO_ROW);
    }
}

/* The nearest layer with something to see at a pixel; a shadow catcher is not a thing. */
static float *front_layer(worker *w, uint32_t pixel) {
    for (int32_t i = 0; w->layer_count && i < w->layer_counts[pixel / LANES]; i++) {
        float *layer = translucent_layer(w, i, w->pass->samples);
        uint32_t draw = identify_row(w, layer_rows(layer, 0)[pixel]).draw;
        if (draw != ADJ_NONE && w->pass->draws[draw].lighting != LIGHTING_CATCHER) return layer;
    }
    return w->opaque;
}

static void export_inspection(worker *w, adj_inspection *out) {
    uint32_t x = out->x - (uint32_t)w->x, y = out->y - (uint32_t)w->y;
    if (x >= (uint32_t)w->width || y >= (uint32_t)w->height) return;
    uint32_t pixel = pixel_index(x, y);
    float *layer = front_layer(w, pixel);
    int32_t row = layer_rows(layer, 0)[pixel];
    if (row == NO_ROW) return;
    out->id = identify_row(w, row);
    out->depth = camera_depth(w->pass, layer_depths(layer, 0)[pixel]);
    const prepared_draw *d = &w->pass->draws[out->id.draw];
    uint32_t triangle = (uint32_t)row_words(w)[row + ROW_TRIANGLE];
    uint32_t index = triangle / CLUSTER_TRIANGLES;
    project_cluster(d, index, &w->vertices);
    adj_inspect_triangle(w->pass, d, &w->vertices,
                         d->mesh->clusters[index].triangles[triangle % CLUSTER_TRIANGLES], out);
}

#endif
