#include "draw_lamps.h"

#include "core/pipeline/run_pass.h"
#include "kept_tiles.h"
#include "views.h"

#include <string.h>

bool adj_begin_lamp_maps(const pass_context *c) {
    if (!adj_buffer_grow(c->memory, MAX_LAMP_MAPS * sizeof(lamp_map), 0)) return false;
    *(lamp_maps *)c->output = (lamp_maps){.maps = c->memory->data};
    return true;
}

/* A hash of how it sees the casters. */
static uint64_t sign_lamp(const lamp_map *first, const shadow_aim *aim) {
    const adj_light *light = first->light;
    const float values[] = {(float)light->kind, (float)first->size, light->range,
                            light->outer_cone_cos,
                            (float)(light->flags & ADJ_LIGHT_SHADOW_STARTS_AT_POSITION)};
    uint64_t hash = light->kind == ADJ_LIGHT_DIRECTIONAL ? aim->signature : 0; /* for cascades */
    hash = hash_floats(hash, values, LENGTH_OF(values));
    hash = hash_floats(hash, light->position, 3);
    return hash_floats(hash, light->direction, 3);
}

static bool has_maps(const lamp_maps *all, const adj_frame *f, uint32_t light) {
    for (uint32_t i = 0; i < all->count; i += (uint32_t)all->maps[i].faces)
        if (all->maps[i].light - f->lights == (ptrdiff_t)light) return true;
    return false;
}

/* Its own, or else the first that no lamp of this frame has. */
static lamp_slot *find_slot(const lamp_maps *all, const adj_frame *f, uint32_t light,
                            lamp_slot slots[ADJ_MAX_SHADOWED_LAMPS]) {
    lamp_slot *end = slots + ADJ_MAX_SHADOWED_LAMPS, *slot = slots;
    for (lamp_slot *own = slots; own < end; own++)
        if (own->texels.data && own->light == light) return own;
    while (slot->texels.data && has_maps(all, f, slot->light)) slot++;
    assert(slot < end);
    slot->light = light;
    slot->signature = NO_SIGNATURE;
    return slot;
}

static adj_status draw_face(const pass_context *c, pass *view) {
    const float margin = 2; /* for snapping, and a point's width */
    if (c->keeping == KEEPS_ALL) return ADJ_OK;
    if (!adj_find_kept_tiles(c, view, margin)) return ADJ_ERROR_MEMORY;
    bool is_untouched = view->kept_tiles && !memchr(view->kept_tiles, false, view->tile_count);
    return is_untouched ? ADJ_OK : adj_run_pass(c->renderer, view, NULL);
}

static adj_status draw_lamp(pass_context c, uint32_t first, size_t floats_per_texel,
                            lamp_slot *slot) {
    lamp_map *maps = ((lamp_maps *)c.output)->maps + first;
    const caster_history *casters = &c.renderer->maps.casters;
    uint64_t lamp = sign_lamp(maps, c.shadow);
    size_t floats = floats_per_texel * (size_t)(maps->size * maps->size);
    c.keeping = keeping_of(casters, lamp, slot->signature);
    slot->signature = NO_SIGNATURE; /* in case it stops part way */
    if (!adj_buffer_grow(&slot->texels, (size_t)maps->faces * floats * sizeof(float), 0))
        return ADJ_ERROR_MEMORY;
    for (int face = 0; face < maps->faces; face++) {
        lamp_map *map = &maps[face];
        map->texels = (float *)slot->texels.data + (size_t)face * floats;
        pass view = adj_lamp_view(&c, map->light, face, map->size);
        view.map_index = first + (uint32_t)face;
        map->texel_size = 1 / adj_make_projector(&view, map->to_map);
        adj_status status = draw_face(&c, &view);
        if (status != ADJ_OK) return status;
    }
    slot->signature = sign_map(casters, lamp);
    return ADJ_OK;
}

adj_status adj_draw_lamp_maps(const pass_context *c, size_t floats_per_texel,
                              lamp_slot slots[ADJ_MAX_SHADOWED_LAMPS]) {
    const adj_frame *f = c->camera->frame;
    const lamp_maps *all = c->output;
    for (uint32_t i = 0; i < all->count; i += (uint32_t)all->maps[i].faces) {
        lamp_slot *slot = find_slot(all, f, (uint32_t)(all->maps[i].light - f->lights), slots);
        adj_status status = draw_lamp(*c, i, floats_per_texel, slot);
        if (status != ADJ_OK) return status;
    }
    return ADJ_OK;
}
