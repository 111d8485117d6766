/* The tint pass: what glass takes from the key light, which colours its shadow. Opaque surfaces are
 * drawn too, so that glass behind them tints nothing. */
#ifndef PASSES_TINT_H
#define PASSES_TINT_H

#include "common.h"
#include "kept_tiles.h"
#include "render_region.h"
#include "screen_bounds.h"

static bool tint_is_needed(const pass_context *c) {
    return c->shadow->size > 0 && has_refracting_glass(c->camera);
}

/* Blended surfaces are in the shadow map. */
static bool tint_takes(const pass *p, const prepared_draw *d) {
    return casts_shadow(d) &&
           (is_glass(p->frame, d->material) || !is_see_through(p->frame, d->material));
}

/* It is looked up on its second level. At two thirds of the shadow map's size, a texel of that is
 * three of the shadow map's, which is the radius of the shadow's own filter. */
static adj_status draw_tint(const pass_context *c) {
    const float margin = 4; /* texels: all that the second level's filter reaches */
    const pass *camera = c->camera;
    pass view = adj_parallel_view(c, c->shadow->axes, c->shadow->casters,
                                  max_i(c->shadow->size * 2 / 3, 2));
    if (!adj_find_kept_tiles(c, &view, margin)) return ADJ_ERROR_MEMORY;
    region_plan plan;
    if (!adj_plan_region(c->memory, view, &plan)) return ADJ_ERROR_MEMORY;
    plan.blur = 0.5f;
    for (const prepared_draw *d = camera->draws; d < camera->draws + camera->frame->draw_count; d++)
        if (is_glass(camera->frame, d->material) && !d->source->casts_no_shadow)
            adj_want_pixels(
                &plan, adj_pixels_around(adj_screen_bounds(&view, adj_placed_box(d)), margin), 1);
    return adj_draw_region(c, &plan, c->output);
}

static void write_tint_tile(const tile *t, const tile_samples *s, worker *w) {
    store_in_render_texture(t, s, &w->light, t->pass->output, LIGHT_TAKEN_AWAY);
}

static map_image tint_image(const void *output, uint32_t index) {
    (void)index;
    return render_texture_image(output, TEXEL_COLOUR_TAKEN);
}

static const pass_type tint_pass = {
    .facts = {"tint", .summary = "what glass lets through of the key light"},
    .is_needed = tint_is_needed,
    .writes = OUTPUT(tint),
    .rules = {tint_takes, .from_a_light = true, .shades = true, .lighting = LIGHTING_TINT},
    .can_be_kept = true,
    .draw = draw_tint,
    .write_tile = write_tint_tile,
    .image = tint_image,
};

#endif
