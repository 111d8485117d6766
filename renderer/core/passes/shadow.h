/* The shadow pass: depth from the key light (Williams, "Casting Curved Shadows on Curved Surfaces",
 * 1978). */
#ifndef ADJ_PASSES_SHADOW_H
#define ADJ_PASSES_SHADOW_H

#include "common.h"
#include "kept_tiles.h"

static bool shadow_is_needed(const pass_context *c) { return c->shadow->size > 0; }

/* With refraction, glass has the tint pass in place of this one. */
static bool shadow_takes(const pass *p, const prepared_draw *d) {
    return casts_shadow(d) && !(p->frame->refraction && is_glass(p->frame, d->material));
}

static bool lay_out_shadow_map(buffer *memory, int32_t size, shadow_map *map) {
    map->size = size;
    map->stride = size + 2 * SHADOW_BORDER;
    map->cell_stride = (size + TILE + 2 * SHADOW_BORDER) >> SHADOW_CELL_BITS;
    size_t stride = (size_t)map->stride;
    size_t cells = (size_t)map->cell_stride * (size_t)map->cell_stride;
    if (!buffer_reserve(memory, cells * sizeof(int32_t) + (stride + 1) * stride * sizeof(uint16_t),
                        0))
        return false;
    map->cells = memory->data;
    map->texels = (uint16_t *)(map->cells + cells);
    return true;
}

/* The tiles at the sides clear their own part of the border. */
static void clear_cells_and_border(const shadow_map *map) {
    size_t stride = (size_t)map->stride, border = stride * SHADOW_BORDER * sizeof(uint16_t);
    memset(map->cells, 0, (size_t)map->cell_stride * (size_t)map->cell_stride * sizeof(int32_t));
    memset(map->texels, 0, border);
    memset(map->texels + stride * (stride - SHADOW_BORDER), 0, border);
}

static void aim_shadow_map(const shadow_aim *aim, const pass *view, shadow_map *map) {
    projector rows;
    map->texel_size = 1 / adj_make_projector(view, rows);
    memcpy(map->to_map, rows, sizeof map->to_map);
    for (int i = 0; i < 4; i++) map->to_map[2][i] *= SHADOW_DEPTHS;
    map->to_map[0][3] += SHADOW_BORDER;
    map->to_map[1][3] += SHADOW_BORDER;
    map->to_map[2][3] += SHADOW_FAR;
    memcpy(map->direction, aim->direction, sizeof map->direction);
    memcpy(map->light_axes, aim->axes, sizeof map->light_axes);
    for (int i = 0; i < 3; i++) map->light_axes[1][i] *= -1; /* rows run downwards */
}

static adj_status draw_shadow(const pass_context *c) {
    const shadow_aim *aim = c->shadow;
    shadow_map *map = &c->outputs->shadow;
    if (!lay_out_shadow_map(c->memory, aim->size, map)) return ADJ_ERROR_MEMORY;
    pass view = adj_parallel_view(c, aim->axes, aim->casters, aim->size);
    aim_shadow_map(aim, &view, map);
    map->viewer_step = is_refining(c) ? viewer_step_texels(c) * map->texel_size : 0;
    if (c->is_kept) return ADJ_OK;
    const float margin = 2; /* for snapping, and a point's width */
    if (!adj_find_kept_tiles(c, &view, margin)) return ADJ_ERROR_MEMORY;
    if (!view.kept_tiles) clear_cells_and_border(map);
    return adj_run_pass(c->renderer, &view, NULL);
}

enum { CELL = 1 << SHADOW_CELL_BITS };

static int32_t *first_shadow_cell(const shadow_map *map, const tile *t) {
    return map->cells + (t->y + SHADOW_BORDER) / CELL * map->cell_stride +
           (t->x + SHADOW_BORDER) / CELL;
}

static void clear_shadow_cells(const shadow_map *map, const tile *t) {
    for (int row = 0; row < TILE / CELL; row++)
        memset(first_shadow_cell(map, t) + row * map->cell_stride, 0,
               TILE / CELL * sizeof *map->cells);
}

static void write_shadow_cells(const shadow_map *map, const tile *t, uint16_t texels[TILE][TILE]) {
    int32_t *cells = first_shadow_cell(map, t);
    for (int top = 0; top < TILE; top += CELL, cells += map->cell_stride) {
        uint16_t highest[TILE], lowest[TILE];
        for (int x = 0; x < TILE; x++) highest[x] = lowest[x] = texels[top][x];
        for (int y = top + 1; y < top + CELL; y++) {
            for (int x = 0; x < TILE; x++) {
                highest[x] = texels[y][x] > highest[x] ? texels[y][x] : highest[x];
                lowest[x] = texels[y][x] < lowest[x] ? texels[y][x] : lowest[x];
            }
        }
        for (int cell = 0; cell < TILE / CELL; cell++) {
            uint32_t most = 0, least = UINT16_MAX;
            for (int x = cell * CELL; x < (cell + 1) * CELL; x++) {
                most = max_u(most, highest[x]);
                least = min_u(least, lowest[x]);
            }
            cells[cell] = (int32_t)(most | least << 16);
        }
    }
}

static void narrow_depths(const tile_samples *s, uint16_t texels[TILE][TILE]) {
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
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
}

static void write_shadow_tile(const tile *t, const tile_samples *s, worker *w) {
    (void)w;
    const shadow_map *map = &t->pass->outputs->shadow;
    uint16_t texels[TILE][TILE];
    if (s) {
        narrow_depths(s, texels);
        write_shadow_cells(map, t, texels);
    } else {
        clear_shadow_cells(map, t);
        memset(texels[0], 0, sizeof texels[0]);
    }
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

static map_image shadow_image(const pass_outputs *outputs, uint32_t index) {
    (void)index;
    const shadow_map *m = &outputs->shadow;
    return (map_image){m->texels + SHADOW_BORDER * (m->stride + 1),
                       TEXEL_DEPTH_16,
                       m->size,
                       m->size,
                       sizeof *m->texels,
                       m->stride,
                       false};
}

#endif
