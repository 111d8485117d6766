#include "shadow_pass.h"

#include "jobs.h"
#include "views.h"

#include <string.h>

enum { DEFAULT_SHADOW_SIZE = 1024 };

/* The tiles at the sides clear their own part of the border. */
static bool lay_out_map(buffer *memory, int32_t size, shadow_map *map) {
    map->size = size;
    map->stride = size + 2 * SHADOW_BORDER;
    map->cell_stride = (size + TILE + 2 * SHADOW_BORDER) >> SHADOW_CELL_BITS;
    size_t stride = (size_t)map->stride, border = SHADOW_BORDER * sizeof(uint16_t);
    size_t cells = (size_t)map->cell_stride * (size_t)map->cell_stride;
    if (!buffer_reserve(memory, cells * sizeof(int32_t) + stride * stride * sizeof(uint16_t), 0))
        return false;
    map->cells = memset(memory->data, 0, cells * sizeof(int32_t));
    map->texels = (uint16_t *)(map->cells + cells);
    memset(map->texels, 0, stride * border);
    memset(map->texels + stride * (stride - SHADOW_BORDER), 0, stride * border);
    return true;
}

adj_status adj_draw_shadow(adj_renderer *r, const pass *camera, shadow_map *map,
                           double *elapsed_ms) {
    const adj_shadow *wanted = &camera->frame->shadow;
    if (!(wanted->radius > 0) || !camera->shades) return ADJ_OK;
    int32_t size = wanted->resolution ? (int32_t)wanted->resolution : DEFAULT_SHADOW_SIZE;
    if (!lay_out_map(&r->shadow_texels, size, map)) return ADJ_ERROR_MEMORY;
    pass from_light = adj_shadow_pass(camera, map);
    adj_stats spent = {0};
    adj_status status = adj_run_pass(r, &from_light, &spent);
    *elapsed_ms += spent.bin_ms + spent.raster_ms;
    return status;
}
