/* The mirror pass: the scene reflected in the frame's mirror plane. mirror_lookup.h reads it. */
#ifndef PASSES_MIRROR_H
#define PASSES_MIRROR_H

#include "common.h"
#include "core/output/resolve_texels.h"
#include "core/state/optics.h"
#include "render_region.h"
#include "screen_bounds.h"

static bool mirror_is_needed(const pass_context *c) {
    return shades_with_pbr(c) && !all_zero(c->camera->frame->mirror_plane, 3);
}

static bool mirror_takes(const pass *p, const prepared_draw *d) {
    (void)p;
    return !layers_of(d->material)->mirror && !d->material->shadow_catcher;
}

static bool only_ripples(const pass *camera) {
    for (const prepared_draw *d = camera->draws; d < camera->draws + camera->frame->draw_count; d++)
        if (layers_of(d->material)->mirror && !d->material->normal_map.texture) return false;
    return true;
}

/* At half size, which ripples and roughness hide; a refined picture has it whole. Ripples smear a
 * reflection downwards, so as a shortcut it then has a third of the rows. */
static adj_status draw_mirror(const pass_context *c) {
    const float ripple_margin = 8; /* texels */
    const pass *camera = c->camera;
    int32_t across = is_refining(c) ? 1 : 2,
            down = camera->takes_shortcuts && only_ripples(camera) ? 3 : across;
    pass view =
        adj_mirrored_view(c, camera->frame->mirror_plane, reduced_side(camera->width, across),
                          reduced_side(camera->height, down));
    if (!is_refining(c)) {
        adj_antialias_copy(camera, &view);
        /* At the environment's third level, a thin ring's highlight no longer breaks into beads. */
        view.least_roughness = 2.0f / (ROUGHNESS_LEVELS - 1);
    }
    region_plan plan;
    if (!adj_plan_region(c->memory, view, &plan)) return ADJ_ERROR_MEMORY;
    plan.is_enlarged = down > 2;
    for (const prepared_draw *d = camera->draws; d < camera->draws + camera->frame->draw_count;
         d++) {
        if (!layers_of(d->material)->mirror) continue;
        float alpha = d->material->roughness * d->material->roughness;
        plan.blur = max_f(alpha * MIRROR_BLUR_REACH * plan.texture.texels_per_unit, plan.blur);
        adj_want_pixels(&plan,
                        adj_pixels_around(adj_screen_bounds(&view, adj_placed_box(d)),
                                          ripple_margin + 3 * plan.blur),
                        1);
    }
    return adj_draw_region(c, &plan, c->output);
}

static void write_mirror_tile(const tile *t, const tile_samples *s, worker *w) {
    store_light_seen(t, s, &w->light, t->pass->output);
}

static map_image mirror_image(const void *output, uint32_t index) {
    (void)index;
    map_image image = render_texture_image(output, TEXEL_LIGHT);
    image.mirrored = true;
    return image;
}

static const pass_type mirror_pass = {
    .facts = {"mirror", .summary = "the scene as the mirror sees it"},
    .is_needed = mirror_is_needed,
    .reads = {SHADOWS, OUTPUT(bundles)},
    .writes = OUTPUT(mirror),
    .rules = {mirror_takes, .shades = true, .takes_sorted = true},
    .draw = draw_mirror,
    .write_tile = write_mirror_tile,
    .image = mirror_image,
};

#endif
