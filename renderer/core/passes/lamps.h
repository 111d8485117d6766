/* The lamps pass: a shadow map for each light, other than the key light, that asks for one. */
#ifndef PASSES_LAMPS_H
#define PASSES_LAMPS_H

#include "choose_lamps.h"
#include "common.h"
#include "draw_lamps.h"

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

static adj_status draw_lamps(const pass_context *c) {
    if (!adj_begin_lamp_maps(c)) return ADJ_ERROR_MEMORY;
    c->stats->unshadowed_lamps = adj_choose_lamps(c->camera, c->shadow, c->output);
    return adj_draw_lamp_maps(c, 1, c->renderer->maps.lamp_shadows);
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
    .draw = draw_lamps,
    .write_tile = write_lamp_tile,
    .image = lamp_image,
    .draws_several = true,
};

#endif
