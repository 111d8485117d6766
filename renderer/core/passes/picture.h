/* The picture pass: the camera's view, into the caller's target unless a later pass reads it. */
#ifndef PASSES_PICTURE_H
#define PASSES_PICTURE_H

#include "common.h"
#include "core/debug/survey.h"
#include "core/output/accumulate.h"
#include "core/output/export.h"
#include "core/output/export_light.h"
#include "core/output/resolve.h"
#include "core/raster/rasterize.h"

static bool picture_is_needed(const pass_context *c) {
    (void)c;
    return true;
}

static bool picture_takes(const pass *p, const prepared_draw *d) {
    if (p->rules.shades) return !catches_nothing(p, d) && d->source != p->inputs->floor.catcher;
    if (p->frame->surfaces_include_blended) return !d->material->shadow_catcher;
    return !is_see_through(p->frame, d->material);
}

static bool asks_only_for_pixels(const pass *p) {
    return p->frame->target.pixels && !p->needs_linear_light && !p->mean.sums &&
           !p->debug.on_fragment && !p->debug.find_pixels && !p->what_if;
}

/* The quad shader takes a frame that is unlit or lambert, with one sample a pixel and no effect. */
static bool suits_quad_shader(const pass *p) {
    const adj_frame *f = p->frame;
    bool has_effects = p->tone_maps || p->sampling.max_segments || p->sampling.filter ||
                       p->backdrop_on_lattice || p->inputs->occlusion.relief;
    if (f->shading == ADJ_SHADING_PBR || p->samples > 1 || has_effects || !asks_only_for_pixels(p))
        return false;
    for (uint32_t i = 0; i < f->draw_count; i++) {
        const adj_material *m = f->draws[i].material;
        if (m && (m->shader || m->shadow_catcher)) return false;
    }
    return true;
}

static adj_status draw_picture(const pass_context *c) {
    pass view = adj_picture_view(c);
    adj_frame frame = *view.frame;
    if (!adj_choose_target(c, view.width, view.height, &frame.target)) return ADJ_ERROR_MEMORY;
    view.frame = &frame;
    view.shades_by_quads = suits_quad_shader(&view);
    inspected_pixel inspected;
    begin_survey(&view, &inspected);
    adj_status status = adj_run_pass(c->renderer, &view, c->stats);
    if (status == ADJ_OK) finish_survey(&view);
    return status;
}

/* Puts the mean of a refinement in the worker's light, with samples to match. */
static const tile_samples *show_mean(const tile *t, worker *w) {
    if (t->pass->slots.shapes) w->light.foreground = w->foreground.data;
    take_mean(t, &w->light);
    clear_samples(&w->samples, 1, true);
    w->samples.tinted = true;
    return &w->samples;
}

/* Surfaces are those of a refinement's first iteration, which is not shifted. */
static void write_picture_tile(const tile *t, const tile_samples *s, worker *w) {
    const pass *p = t->pass;
    const adj_target *target = &p->frame->target;
    if (wants_surfaces(target) && p->mean.iteration == 0)
        export_surfaces(t, s, w->light.foreground);
    if (p->mean.sums) {
        accumulate_tile(t, s, &w->light);
        if (!p->mean.is_last) return;
        s = show_mean(t, w);
    }
    if (target->pixels) resolve_tile(t, s, &w->light);
    if (target->light) export_light(t, s, &w->light);
}

static const pass_type picture_pass = {
    .facts = {"picture", .summary = "the camera's view", .draws_picture = true},
    .is_needed = picture_is_needed,
    .reads = {SHADOWS, OUTPUT(bundles), OUTPUT(ground), OUTPUT(occlusion), OUTPUT(mirror),
              OUTPUT(behind_glass), OUTPUT(floor)},
    .writes = OUTPUT(picture),
    .rules = {picture_takes, .shades = true, .takes_sorted = true, .draws_every_point = true},
    .draw = draw_picture,
    .write_tile = write_picture_tile,
};

#endif
