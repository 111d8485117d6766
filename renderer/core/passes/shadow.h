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

/* Returns the cascades, which come first in the memory, or NULL. */
static shadow_map *lay_out_shadow_maps(buffer *memory, const shadow_aim *aim, shadow_map *whole) {
    int32_t stride = aim->size + 2 * SHADOW_BORDER,
            cell_stride = (aim->size + TILE + 2 * SHADOW_BORDER) >> SHADOW_CELL_BITS;
    size_t cells = (size_t)cell_stride * (size_t)cell_stride,
           words = cells + ((size_t)stride + 2) * (size_t)stride / 2, count = aim->cascade_count;
    if (!buffer_reserve(memory, count * sizeof *whole + (count + 1) * words * sizeof(int32_t), 0))
        return NULL;
    shadow_map *cascades = memory->data;
    for (size_t i = 0; i <= count; i++) {
        int32_t *room = (int32_t *)(void *)(cascades + count) + i * words;
        *(i < count ? &cascades[i] : whole) = (shadow_map){
            (uint16_t *)(room + cells), room, aim->size, stride, .cell_stride = cell_stride};
    }
    whole->cascades = cascades;
    whole->cascade_count = aim->cascade_count;
    return cascades;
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
    for (int i = 0; i < 4; i++) map->to_map[2][i] *= SHADOW_DEPTHS * map->depth_scale;
    map->to_map[0][3] += SHADOW_BORDER;
    map->to_map[1][3] += SHADOW_BORDER;
    map->to_map[2][3] += SHADOW_FAR;
    memcpy(map->direction, aim->direction, sizeof map->direction);
    memcpy(map->light_axes, aim->axes, sizeof map->light_axes);
    for (int i = 0; i < 3; i++) map->light_axes[1][i] *= -1; /* rows run downwards */
}

static adj_status draw_shadow_map(const pass_context *c, pass view, shadow_map *map) {
    aim_shadow_map(c->shadow, &view, map);
    bool may_be_dark = !view.fill && (is_refining(c) || view.frame->probes);
    map->viewer_step = may_be_dark ? viewer_step_texels(c) * map->texel_size : 0;
    map->is_read_narrowly = view.fill || map->viewer_step > 0;
    if (c->keeping == KEEPS_ALL) return ADJ_OK;
    const float margin = 2; /* for snapping, and a point's width */
    if (!adj_find_kept_tiles(c, &view, margin)) return ADJ_ERROR_MEMORY;
    if (!view.kept_tiles) clear_cells_and_border(map);
    return adj_run_pass(c->renderer, &view, NULL);
}

/* A cascade's depths span only its own sphere. Casters that are nearer the light are flattened onto
 * that. */
static adj_status draw_shadow(const pass_context *c) {
    const shadow_aim *aim = c->shadow;
    shadow_map *whole = c->output, *cascades = lay_out_shadow_maps(c->memory, aim, whole);
    if (!cascades) return ADJ_ERROR_MEMORY;
    whole->depth_scale = 1;
    adj_status status =
        draw_shadow_map(c, adj_parallel_view(c, aim->axes, aim->casters, aim->size), whole);
    for (uint32_t i = 0; i < aim->cascade_count && status == ADJ_OK; i++) {
        const cascade *around = &aim->cascades[i];
        pass view = adj_cascade_view(c, aim->axes, around, (sphere){around->centre, around->radius},
                                     aim->size);
        const double *depth = view.to_clip.m[2];
        view.map_index = i + 1;
        cascades[i].depth_scale = (float)(0.5 / (around->radius * sqrt(dot3d(depth, depth))));
        status = draw_shadow_map(c, view, &cascades[i]);
    }
    return status;
}

/* The whole map, and then its cascades. */
static const shadow_map *shadow_map_at(const shadow_map *whole, uint32_t index) {
    return index ? &whole->cascades[index - 1] : whole;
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

static void narrow_depths(const tile_samples *s, float scale, uint16_t texels[TILE][TILE]) {
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        typedef uint16_t narrow __attribute__((vector_size(2 * LANES)));
        vf depth = vf_load(layer_depths(s->opaque, 0) + pixel);
        vf stored = vf_if(vf_at_most(vf_splat(0), depth),
                          vf_saturate(depth * scale) * SHADOW_DEPTHS + SHADOW_FAR);
        narrow values = __builtin_convertvector(vi_round(stored), narrow);
        uint16_t *to = &texels[pixel_rows(pixel)[0]][pixel_columns(pixel)[0]];
        UNROLL
        for (int line = 0; line < LANES / QUAD; line++)
            memcpy(to + line * TILE, (uint16_t *)&values + line * QUAD, QUAD * sizeof *to);
    }
}

static void write_shadow_tile(const tile *t, const tile_samples *s, worker *w) {
    (void)w;
    const shadow_map *map = shadow_map_at(t->pass->output, t->pass->map_index);
    uint16_t texels[TILE][TILE];
    if (s) {
        narrow_depths(s, map->depth_scale, texels);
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

static map_image shadow_image(const void *output, uint32_t index) {
    const shadow_map *whole = output;
    if (index > whole->cascade_count) return (map_image){0};
    const shadow_map *m = shadow_map_at(whole, index);
    return (map_image){m->texels + SHADOW_BORDER * (m->stride + 1),
                       TEXEL_DEPTH_16,
                       m->size,
                       m->size,
                       sizeof *m->texels,
                       m->stride,
                       false};
}

static const pass_type shadow_pass = {
    .facts = {"shadow", .summary = "depth from the key light; nearer is brighter"},
    .is_needed = shadow_is_needed,
    .writes = OUTPUT(shadow),
    .rules = {shadow_takes, .from_a_light = true, .see_through = SEE_THROUGH_DITHERED},
    .can_be_kept = true,
    .draw = draw_shadow,
    .write_tile = write_shadow_tile,
    .image = shadow_image,
    .draws_several = true,
};

#endif
