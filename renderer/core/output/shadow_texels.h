/* In: a tile's depths, or NULL for an empty tile. Out: its part of the shadow map. */
#ifndef ADJ_OUTPUT_SHADOW_TEXELS_H
#define ADJ_OUTPUT_SHADOW_TEXELS_H

#include "core/state/layout.h"

static void export_shadow_cells(const tile *t, uint16_t texels[TILE][TILE]) {
    enum { CELL = 1 << SHADOW_CELL_BITS };
    const shadow_map *map = t->pass->drawn;
    int32_t *cells = map->cells + (t->y + SHADOW_BORDER) / CELL * map->cell_stride +
                     (t->x + SHADOW_BORDER) / CELL;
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

static void export_shadow(const tile *t, const tile_samples *s) {
    const shadow_map *map = t->pass->drawn;
    uint16_t texels[TILE][TILE];
    for (uint32_t pixel = 0; s && pixel < TILE_PIXELS; pixel += LANES) {
        typedef uint16_t narrow __attribute__((vector_size(2 * LANES)));
        vf depth = vf_load(layer_depths(s->opaque, 0) + pixel);
        vf stored =
            vf_if(vf_at_most(vf_splat(0), depth), vf_saturate(depth) * SHADOW_DEPTHS + SHADOW_FAR);
        narrow values = __builtin_convertvector(vi_round(stored), narrow);
        uint16_t *to = &texels[pixel_rows(pixel)[0]][pixel_columns(pixel)[0]];
        UNROLL
        for (int line = 0; line < LANES / QUAD; line++)
            memcpy(to + line * TILE, (uint16_t *)&values + line * QUAD, QUAD * sizeof *to);
    }
    if (s) export_shadow_cells(t, texels);
    if (!s) memset(texels[0], 0, sizeof texels[0]);
    for (int32_t y = 0; y < t->height; y++) {
        uint16_t *row = map->texels + (t->y + y + SHADOW_BORDER) * map->stride;
        if (t->width == TILE) /* a constant size is copied inline */
            memcpy(row + SHADOW_BORDER + t->x, texels[s ? y : 0], sizeof texels[0]);
        else
            memcpy(row + SHADOW_BORDER + t->x, texels[s ? y : 0], (size_t)t->width * sizeof *row);
        if (t->x == 0) memset(row, 0, SHADOW_BORDER * sizeof *row);
        if (t->x + t->width == map->size)
            memset(row + SHADOW_BORDER + map->size, 0, SHADOW_BORDER * sizeof *row);
    }
}

#endif
