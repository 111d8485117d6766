/* The lamp-tints pass: what glass and blended surfaces take from each lamp, as a translucent shadow
 * map (Filion and McNaughton, "StarCraft II: Effects and Techniques", 2008). Each texel also has
 * the depth of the nearest such surface, so that nothing in front of it is tinted. Opaque surfaces
 * are drawn too, so that glass behind them tints nothing. */
#ifndef PASSES_LAMP_TINTS_H
#define PASSES_LAMP_TINTS_H

#include "lamps.h"

static bool lamp_tints_are_needed(const pass_context *c) {
    const pass *camera = c->camera;
    if (!c->inputs->lamps.count) return false;
    for (const prepared_draw *d = camera->draws; d < camera->draws + camera->frame->draw_count; d++)
        if (casts_shadow(d) && is_see_through(camera->frame, d->material)) return true;
    return false;
}

static bool lamp_tints_take(const pass *p, const prepared_draw *d) {
    (void)p;
    return casts_shadow(d);
}

/* At half the size of the lamps' own maps, since a texel is four times as large. */
static adj_status draw_lamp_tints(const pass_context *c) {
    if (!adj_begin_lamp_maps(c)) return ADJ_ERROR_MEMORY;
    lamp_maps *tints = c->output;
    tints->count = c->inputs->lamps.count;
    for (uint32_t i = 0; i < tints->count; i++) {
        tints->maps[i] = c->inputs->lamps.maps[i];
        tints->maps[i].size /= 2;
    }
    return adj_draw_lamp_maps(c, 4, c->renderer->maps.lamp_tints);
}

static void write_lamp_tint_tile(const tile *t, const tile_samples *s, worker *w) {
    const lamp_map *map = lamp_map_of(t);
    float *corner = map->texels + 4 * (t->y * map->size + t->x);
    if (!s || !s->layer_count) {
        clear_rgba(t, corner, map->size);
        return;
    }
    const float *nearest = layer_depths(translucent_layer(s, 0, 1), 0);
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        v3 taken = v3_sub(v3_grey(vf_splat(1)), load_transmittance(s, &w->light, pixel));
        vf depth =
            s->layer_counts[pixel / LANES] ? vf_load(nearest + pixel) : vf_splat(EMPTY_DEPTH);
        store_rgba(t, corner, map->size, pixel, taken, depth);
    }
}

static map_image lamp_tint_image(const void *output, uint32_t index) {
    return lamp_map_image(output, index, TEXEL_COLOUR_TAKEN, 4);
}

static const pass_type lamp_tints_pass = {
    .facts = {"lamp-tints", .summary = "what glass lets through of each of the other lights"},
    .is_needed = lamp_tints_are_needed,
    .reads = {OUTPUT(lamps)},
    .writes = OUTPUT(lamp_tints),
    .rules = {lamp_tints_take, .from_a_light = true, .shades = true, .lighting = LIGHTING_TINT},
    .draw = draw_lamp_tints,
    .write_tile = write_lamp_tint_tile,
    .image = lamp_tint_image,
    .draws_several = true,
};

#endif
