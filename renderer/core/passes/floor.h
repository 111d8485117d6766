/* The floor pass, a shortcut: the shadow catcher alone, at a quarter of the size. The picture then
 * takes it as part of its backdrop, and the tiles that show nothing else stay empty. */
#ifndef PASSES_FLOOR_H
#define PASSES_FLOOR_H

#include "common.h"
#include "contact_shadow.h"
#include "core/output/store_texels.h"
#include "core/pipeline/run_pass.h"
#include "views.h"

/* In a smaller picture the ground map is finer than the lattice. */
enum { LEAST_SIDE_FOR_FLOOR = 600 };

/* A larger shadow map, or a cascade, is finer than the lattice too. */
enum { MOST_SHADOW_SIZE_FOR_FLOOR = 512 };

static bool has_soft_shadow(const pass_outputs *in) {
    const shadow_map *key = &in->shadow;
    return in->ground.texels || (key->texels && key->size <= MOST_SHADOW_SIZE_FOR_FLOOR &&
                                 !key->cascade_count && !key->is_read_narrowly);
}

static bool floor_is_needed(const pass_context *c) {
    const pass *camera = c->camera;
    floor_frame floor;
    if (!camera->backdrop_on_lattice || !has_soft_shadow(c->inputs) ||
        min_i(camera->width, camera->height) < LEAST_SIDE_FOR_FLOOR)
        return false;
    return adj_find_floor(camera, &floor) && !floor.draw->material->base_colour_map.texture &&
           adj_is_behind_everything(camera, &floor);
}

static bool floor_takes(const pass *p, const prepared_draw *d) {
    return d->source == ((const floor_lattice *)p->output)->catcher;
}

static adj_status draw_floor(const pass_context *c) {
    pass view = adj_lattice_view(c);
    if (!buffer_reserve(c->memory, (size_t)view.tile_count * TILE_PIXELS * sizeof(float), 0))
        return ADJ_ERROR_MEMORY;
    floor_frame floor;
    adj_find_floor(c->camera, &floor);
    floor_lattice *out = c->output;
    *out = (floor_lattice){c->memory->data, view.tiles_across * TILE, view.width, view.height,
                           .catcher = floor.draw->source};
    const float *colour = out->catcher->material->base_colour;
    for (int k = 0; k < 3; k++) out->colour[k] = all_zero(colour, 4) ? 1 : bounded_light(colour[k]);
    return adj_run_pass(c->renderer, &view, NULL);
}

static void write_floor_tile(const tile *t, const tile_samples *s, worker *w) {
    const floor_lattice *out = t->pass->output;
    FOR_EACH_VECTOR (pixel, TILE_PIXELS)
        store_quad_rows(out->alphas + t->y * out->stride + t->x, out->stride, pixel,
                        s ? 1 - load_transmittance(s, &w->light, pixel).x : vf_splat(0));
}

static map_image floor_image(const void *output, uint32_t index) {
    (void)index;
    const floor_lattice *m = output;
    return (map_image){m->alphas,     TEXEL_LIGHT_TAKEN, m->width, m->height,
                       sizeof(float), m->stride,         false};
}

static const pass_type floor_pass = {
    .facts = {"floor", .summary = "the floor's shadow, at every fourth pixel"},
    .is_needed = floor_is_needed,
    .reads = {OUTPUT(shadow), OUTPUT(tint), OUTPUT(ground)},
    .writes = OUTPUT(floor),
    .rules = {floor_takes, .shades = true},
    .draw = draw_floor,
    .write_tile = write_floor_tile,
    .image = floor_image,
};

#endif
