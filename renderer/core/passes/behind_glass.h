/* The behind-glass pass: the camera's view without its refractive glass, where glass.h will look
 * for it. What stands in front of the glass is left out, or it would be seen through it too. */
#ifndef PASSES_BEHIND_GLASS_H
#define PASSES_BEHIND_GLASS_H

#include "common.h"
#include "core/output/resolve_texels.h"
#include "core/state/optics.h"
#include "render_region.h"
#include "screen_bounds.h"

/* A ray that enters a convex volume stays within its outline, or nearly. This share of the
 * thickness allows for the rest: a slab of index 1.5 moves a ray that meets it at 25 degrees aside
 * by that much. */
#define REFRACTION_REACH 0.15f

/* With the fragment hook, glass shows only the hook's colour. */
static bool behind_glass_is_needed(const pass_context *c) {
    return c->camera->rules.shades && has_refracting_glass(c->camera) &&
           !c->camera->debug.on_fragment;
}

static bool behind_glass_takes(const pass *p, const prepared_draw *d) {
    return !is_refractive(d->material) && !catches_nothing(p, d);
}

/* The most that glass.h can blur: at an index of 2, over the glass's diameter, where it is nearest.
 * The margin has three standard deviations of that, and two texels for bilinear filtering. */
static void want_what_is_behind(prepared_draw *d, region_plan *plan) {
    screen_bounds bounds = adj_screen_bounds(&plan->view, adj_placed_box(d));
    matrix model = adj_matrix_from(d->source->transform);
    float texels_per_unit = plan->texture.texels_per_unit / max_f(bounds.least_w, 1e-6f);
    float roughness = min_f(d->material->roughness, 1);
    float blur = roughness * roughness * (2 * GLASS_SCATTERING) * bounds.radius * texels_per_unit;
    float bent_aside = REFRACTION_REACH * layers_of(d->material)->thickness *
                       adj_matrix_scale(&model) * texels_per_unit;
    d->radius = bounds.radius;
    if (d->levels) d[d->coarse_draw - d->id].radius = bounds.radius;
    plan->blur = max_f(blur, plan->blur);
    adj_want_pixels(plan, adj_pixels_around(bounds, 2 + 3 * blur + bent_aside),
                    min_f(bounds.nearest, 1));
}

static adj_status draw_behind_glass(const pass_context *c) {
    prepared_draw *draws = listed_draws(&c->renderer->list);
    int32_t divisor = c->camera->takes_shortcuts ? 2 : 1;
    pass view = adj_resized_view(c, reduced_side(c->camera->width, divisor),
                                 reduced_side(c->camera->height, divisor));
    if (divisor > 1) adj_antialias_copy(c->camera, &view);
    region_plan plan;
    if (!adj_plan_region(c->memory, view, &plan)) return ADJ_ERROR_MEMORY;
    for (prepared_draw *d = draws; d < draws + c->camera->frame->draw_count; d++)
        if (is_refractive(d->material)) want_what_is_behind(d, &plan);
    return adj_draw_region(c, &plan, c->output);
}

static void write_behind_glass_tile(const tile *t, const tile_samples *s, worker *w) {
    store_light_seen(t, s, &w->light, t->pass->output);
}

static map_image behind_glass_image(const void *output, uint32_t index) {
    (void)index;
    return render_texture_image(output, TEXEL_LIGHT);
}

static const pass_type behind_glass_pass = {
    .facts = {"behind-glass", .summary = "what is behind the glass, where it will be needed"},
    .is_needed = behind_glass_is_needed,
    .reads = {SHADOWS, OUTPUT(bundles), OUTPUT(ground), OUTPUT(occlusion), OUTPUT(mirror)},
    .writes = OUTPUT(behind_glass),
    .rules = {behind_glass_takes, .shades = true, .takes_sorted = true},
    .draw = draw_behind_glass,
    .write_tile = write_behind_glass_tile,
    .image = behind_glass_image,
};

#endif
