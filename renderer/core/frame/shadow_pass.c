/* Depth from the lights: a filtered map for the first, and plain ones for the others that ask. */
#include "jobs.h"
#include "passes.h"

#include <string.h>

enum { LAMP_SIZE = 1024, CUBE_FACE_SIZE = 512 };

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

adj_status adj_draw_shadow(const lighting_job *job) {
    shadow_map *map = &job->maps->shadow;
    if (!job->shadow_size) return ADJ_OK;
    if (!lay_out_map(&job->renderer->map_memory[FOR_SHADOW], job->shadow_size, map))
        return ADJ_ERROR_MEMORY;
    memcpy(map->light_axes, job->shadow_axes, sizeof map->light_axes);
    pass view =
        adj_parallel_view(job->camera, PASS_SHADOW, map->light_axes, job->casters, map->size);
    view.drawn = map;
    projector rows;
    adj_make_projector(&view, rows);
    for (int row = 0; row < 3; row++)
        for (int i = 0; i < 4; i++)
            map->to_map[row][i] = rows[row][i] * (row == 2 ? (float)SHADOW_DEPTHS : 1) +
                                  (float)(i < 3      ? 0
                                          : row == 2 ? SHADOW_FAR
                                                     : SHADOW_BORDER);
    for (int i = 0; i < 3; i++) map->light_axes[1][i] *= -1; /* rows run downwards */
    return adj_draw_map(job->renderer, &view);
}

/* A cube's faces overlap by the filter's width. */
static pass view_from_lamp(const lighting_job *job, const adj_light *light, int face,
                           int32_t size) {
    float axes[3][3] = {{0}};
    for (int k = 0; k < 3; k++)
        axes[2][k] = light->kind != ADJ_LIGHT_POINT ? -light->direction[k]
                     : k != face / 2                ? 0.0f
                     : face % 2                     ? 1
                                                    : -1;
    normalize3(axes[2]);
    frame_about(axes[2], axes[0], axes[1]);
    if (light->kind == ADJ_LIGHT_DIRECTIONAL)
        return adj_parallel_view(job->camera, PASS_LAMP, axes, job->casters, size);
    float cosine =
        light->kind == ADJ_LIGHT_SPOT ? clamp_f(light->outer_cone_cos, 0.2f, 0.9999f) : 0.7f;
    return adj_lamp_view(job->camera, axes, light->position, sqrtf(1 - cosine * cosine) / cosine,
                         job->casters.radius / 500, size);
}

adj_status adj_draw_lamp_shadows(const lighting_job *job) {
    const adj_frame *f = job->camera->frame;
    lighting_maps *maps = job->maps;
    size_t texels = 0;
    for (uint32_t i = 0;
         i < f->light_count && job->casters.radius > 0 && f->shading == ADJ_SHADING_PBR; i++) {
        const adj_light *light = &f->lights[i];
        uint32_t faces = light->kind == ADJ_LIGHT_POINT ? CUBE_FACES : 1;
        if (!(light->flags & ADJ_LIGHT_CASTS_SHADOW) || maps->lamp_count + faces > MAX_LAMP_MAPS)
            continue;
        int32_t size = faces > 1 ? CUBE_FACE_SIZE : LAMP_SIZE;
        for (; faces; faces--, texels += (size_t)size * (size_t)size)
            maps->lamps[maps->lamp_count++] = (lamp_map){light, .size = size};
    }
    buffer *memory = &job->renderer->map_memory[FOR_LAMPS];
    adj_status status =
        buffer_reserve(memory, texels * sizeof(float), 0) ? ADJ_OK : ADJ_ERROR_MEMORY;
    for (int i = 0, face = 0; i < (int)maps->lamp_count && status == ADJ_OK; i++) {
        lamp_map *map = &maps->lamps[i];
        face = i && map[-1].light == map->light ? face + 1 : 0;
        map->depths = i ? map[-1].depths + map[-1].size * map[-1].size : memory->data;
        pass view = view_from_lamp(job, map->light, face, map->size);
        view.drawn = map;
        map->texel_size = 1 / adj_make_projector(&view, map->to_map);
        status = adj_draw_map(job->renderer, &view);
    }
    return status;
}
