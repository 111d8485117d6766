/* The lamps pass: a shadow map for each light, other than the key light, that asks for one. */
#ifndef PASSES_LAMPS_H
#define PASSES_LAMPS_H

#include "common.h"

enum { DEFAULT_LAMP_SIZE = 1024 };

static bool lamps_are_needed(const pass_context *c) {
    const adj_frame *f = c->camera->frame;
    if (!shades_with_pbr(c) || !(c->shadow->casters.radius > 0)) return false;
    for (uint32_t i = 0; i < f->light_count; i++)
        if (f->lights[i].flags & ADJ_LIGHT_CASTS_SHADOW) return true;
    return false;
}

/* Glass has the lamp-tints pass in place of this one. */
static bool lamps_take(const pass *p, const prepared_draw *d) {
    return casts_shadow(d) && !is_glass(p->frame, d->material);
}

/* A map is whole tiles. A point light's six are half as wide. */
static int32_t lamp_map_size(const adj_frame *f, const adj_light *light) {
    int32_t size =
        f->shadow.lamp_resolution ? (int32_t)f->shadow.lamp_resolution : DEFAULT_LAMP_SIZE;
    if (light->kind == ADJ_LIGHT_POINT) size = (size + 1) / 2;
    return (size + TILE - 1) / TILE * TILE;
}

/* A light gets all of its maps or none. */
static void list_lamp_maps(const adj_frame *f, const shadow_aim *aim, lamp_maps *out) {
    for (const adj_light *light = f->lights; light < f->lights + f->light_count; light++) {
        uint32_t faces = light->kind == ADJ_LIGHT_POINT  ? CUBE_FACES
                         : light->kind == ADJ_LIGHT_SPOT ? 1
                                                         : aim->cascade_count + 1;
        if (!(light->flags & ADJ_LIGHT_CASTS_SHADOW) || out->count + faces > MAX_LAMP_MAPS)
            continue;
        for (uint32_t face = 0; face < faces; face++)
            out->maps[out->count++] =
                (lamp_map){light, (int32_t)faces, .size = lamp_map_size(f, light)};
    }
}

/* Draws maps whose lights and sizes are known. */
static adj_status draw_lamp_maps(const pass_context *c, size_t floats_per_texel, lamp_maps *all) {
    size_t floats = 0;
    for (uint32_t i = 0; i < all->count; i++)
        floats += floats_per_texel * (size_t)(all->maps[i].size * all->maps[i].size);
    if (!buffer_reserve(c->memory, floats * sizeof(float), 0)) return ADJ_ERROR_MEMORY;
    float *room = c->memory->data;
    int face = 0;
    for (uint32_t i = 0; i < all->count; i++) {
        lamp_map *map = &all->maps[i];
        face = i > 0 && all->maps[i - 1].light == map->light ? face + 1 : 0;
        map->texels = room;
        room += floats_per_texel * (size_t)(map->size * map->size);
        pass view = adj_lamp_view(c, map->light, face, map->size);
        view.map_index = i;
        map->texel_size = 1 / adj_make_projector(&view, map->to_map);
        adj_status status = c->is_kept ? ADJ_OK : adj_run_pass(c->renderer, &view, NULL);
        if (status != ADJ_OK) return status;
    }
    return ADJ_OK;
}

static adj_status draw_lamps(const pass_context *c) {
    list_lamp_maps(c->camera->frame, c->shadow, c->output);
    return draw_lamp_maps(c, 1, c->output);
}

static const lamp_map *lamp_map_of(const tile *t) {
    const lamp_maps *all = t->pass->output;
    return &all->maps[t->pass->map_index];
}

static void write_lamp_tile(const tile *t, const tile_samples *s, worker *w) {
    (void)w;
    const lamp_map *map = lamp_map_of(t);
    store_depths(t, s, map->texels, map->size);
}

static map_image lamp_image(const void *output, uint32_t index) {
    return lamp_map_image(output, index, TEXEL_DEPTH, 1);
}

static const pass_type lamps_pass = {
    .facts = {"lamps", .summary = "depth from each of the other lights"},
    .is_needed = lamps_are_needed,
    .writes = OUTPUT(lamps),
    .rules = {lamps_take, .from_a_light = true, .see_through = SEE_THROUGH_WHERE_SOLID},
    .can_be_kept = true,
    .draw = draw_lamps,
    .write_tile = write_lamp_tile,
    .image = lamp_image,
    .draws_several = true,
};

#endif
