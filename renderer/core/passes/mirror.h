/* The mirror pass: the scene reflected in the frame's mirror plane. mirror_lookup.h reads it. */
#ifndef PASSES_MIRROR_H
#define PASSES_MIRROR_H

#include "common.h"
#include "core/output/resolve_texels.h"
#include "core/state/optics.h"
#include "render_region.h"
#include "screen_bounds.h"

/* Times white. A sample that is any brighter would make its whole texel glare, and undo the antialiasing. */
#define REFLECTED_LIGHT_RANGE 4

static bool mirror_is_needed(const pass_context *c) {
    return shades_with_pbr(c) && !all_zero(c->camera->frame->mirror_plane, 3);
}

static bool mirror_takes(const pass *p, const prepared_draw *d) {
    (void)p;
    return !layers_of(d->material)->mirror && !d->material->shadow_catcher;
}

/* At half size, which ripples and roughness hide, and with as many samples as the picture. A refined picture has
 * it whole. The roughness is the least whose level of the environment has no sun in it, and a half more. */
static adj_status draw_mirror(const pass_context *c) {
    const float ripple_margin = 8; /* texels */
    const pass *camera = c->camera;
    int32_t divisor = is_refining(c) ? 1 : 2;
    pass view = adj_mirrored_view(c, camera->frame->mirror_plane, camera->width / divisor + 1,
                                  camera->height / divisor + 1);
    view.samples = camera->samples;
    if (!is_refining(c)) view.least_roughness = 1.5f / (ROUGHNESS_LEVELS - 1);
    if (view.samples > 1) {
        view.needs_linear_light = false;
        view.light_range = clamp_f(REFLECTED_LIGHT_RANGE / camera->exposure, 1 / MOST_LIGHT, MOST_LIGHT);
    }
    region_plan plan;
    if (!adj_plan_region(c->memory, view, &plan)) return ADJ_ERROR_MEMORY;
    for (const prepared_draw *d = camera->draws; d < camera->draws + camera->frame->draw_count;
         d++) {
        if (!layers_of(d->material)->mirror) continue;
        float alpha = d->material->roughness * d->material->roughness;
        plan.blur = max_f(alpha * MIRROR_BLUR_REACH * plan.texture.texels_per_unit, plan.blur);
        adj_want_pixels(
            &plan, adj_pixels_around(adj_screen_bounds(&view, d), ripple_margin + 3 * plan.blur),
            1);
    }
    return adj_draw_region(c, &plan, &c->outputs->mirror);
}

static void write_mirror_tile(const tile *t, const tile_samples *s, worker *w) {
    const render_texture *out = &t->pass->outputs->mirror;
    if (s && t->pass->samples > 1)
        resolve_to_render_texture(t, s, &w->light, out);
    else
        store_in_render_texture(t, s, &w->light, out, LIGHT_SEEN);
}

#endif
