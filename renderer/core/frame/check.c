/* In: the caller's frame. Out: whether the stages can trust it, and if not, which field is wrong.
 */
#include "check.h"

#include "core/base/error.h"
#include "core/base/scalar.h"
#include "core/state/pass.h"

enum { MAX_SHADOW_SIZE = 4096, MAX_ANISOTROPY = 16 };

/* So that the bundles of all iterations can be counted in 32 bits. */
#define MAX_ITERATIONS (UINT32_MAX / 8)

static adj_status check_target(const adj_target *t, adj_error *error) {
    adj_status status = adj_check_size(t->width, t->height, "target.", error);
    if (status != ADJ_OK) return status;
    if (!t->pixels && !t->light && !t->depth && !t->ids && !t->w && !t->normals)
        return WRONG(error,
                     "target: expected at least one of pixels, light, depth, ids, w and normals");
    ptrdiff_t row_bytes = 4 * (ptrdiff_t)t->width;
    if (t->pitch != 0 && t->pitch < row_bytes && t->pitch > -row_bytes)
        return WRONG(error, "target.pitch: expected at least %d bytes either way, not %d",
                     (int)row_bytes, (int)t->pitch);
    return ADJ_OK;
}

static adj_status check_choices(const adj_frame *f) {
    const adj_debug debug = f->debug ? *f->debug : (adj_debug){0};
    const named_choice choices[] = {
        {"target.format", f->target.format, ADJ_FORMAT_BGRA8},
        {"camera.depth_range", f->camera.depth_range, ADJ_DEPTH_ONE_TO_ZERO},
        {"shading", f->shading, ADJ_SHADING_PBR},
        {"clip_plane_count", f->clip_plane_count, ADJ_MAX_CLIP_PLANES},
        {"shadow.resolution", f->shadow.resolution, MAX_SHADOW_SIZE},
        {"shadow.lamp_resolution",
         (uint32_t)(f->shadow.lamp_resolution < UINT32_MAX ? f->shadow.lamp_resolution
                                                           : UINT32_MAX),
         MAX_SHADOW_SIZE},
        {"tone_curve", f->tone_curve, ADJ_TONE_AGX},
        {"texture_filter", f->texture_filter, ADJ_TEXTURES_LINEAR},
        {"anisotropy", f->anisotropy, MAX_ANISOTROPY},
        {"refinement.passes", f->refinement.passes,
         MAX_ITERATIONS - min_u(f->refinement.passes_before, MAX_ITERATIONS)},
        {"debug.traversal", debug.traversal, ADJ_TRAVERSAL_SCREEN},
        {"debug.what_if", debug.what_if, ADJ_WHAT_IF_NEAREST},
        {"debug.channel", debug.channel, ADJ_CHANNEL_CLUSTER}};
    const adj_target *t = &f->target;
    if (f->scale != 0 && !(f->scale >= 0.25f && f->scale <= 1))
        return WRONG(f->error, "scale: expected 0.25 to 1, not %g", (double)f->scale);
    if (f->scale != 0 && f->scale != 1 && (t->light || wants_surfaces(t)))
        return WRONG(f->error, "scale: only a target with nothing but pixels can be scaled");
    if (f->samples > 1 && f->debug && f->debug->find_pixels)
        return WRONG(f->error, "samples: expected 1 with debug.find_pixels, not %u", f->samples);
    if (f->samples > 1 && f->samples != MAX_SAMPLES)
        return WRONG(f->error, "samples: expected 1 or 4, not %u", f->samples);
    return adj_check_choices(choices, LENGTH_OF(choices), f->error);
}

static adj_status check_hooks(const adj_frame *f) {
    const adj_close_up *c = f->debug ? f->debug->close_up : NULL;
    if (c && (!c->owners || (uint64_t)c->x + c->width > f->target.width ||
              (uint64_t)c->y + c->height > f->target.height))
        return WRONG(
            f->error,
            "debug.close_up: expected room for its owners, and a rectangle within the target");
    const adj_pixel_details *d =
        f->debug && f->debug->inspection ? f->debug->inspection->details : NULL;
    if (d && d->history_capacity && !d->history)
        return WRONG(f->error, "debug.inspection.details.history: expected room for %u, not NULL",
                     d->history_capacity);
    return ADJ_OK;
}

static bool is_distance(float x) { return x >= 0 && x < INFINITY; }

static adj_status check_lighting(const adj_frame *f) {
    if (f->light_count && !f->lights)
        return WRONG(f->error, "lights: expected %u of them, not NULL", f->light_count);
    for (uint32_t i = 0; i < f->light_count; i++)
        if ((unsigned)f->lights[i].kind > ADJ_LIGHT_SPOT)
            return WRONG(f->error, "lights[%u].kind: expected 0 to %d, not %d", i, ADJ_LIGHT_SPOT,
                         f->lights[i].kind);
    if (!(f->shadow.radius >= 0))
        return WRONG(f->error, "shadow.radius: expected a number from 0 up");
    const float *focus = f->shadow.focus;
    if (!is_distance(f->shadow.focus_radius) || !is_distance(dot3(focus, focus)))
        return WRONG(f->error, "shadow.focus: expected a finite point and radius");
    if (!isfinite(f->environment_turns))
        return WRONG(f->error, "environment_turns: expected a finite number");
    if (!is_distance(f->lod_pixels))
        return WRONG(f->error, "lod_pixels: expected a finite number from 0 up");
    if (!is_distance(f->occlusion_radius))
        return WRONG(f->error, "occlusion_radius: expected a finite number from 0 up");
    if (!is_distance(f->refinement.radius))
        return WRONG(f->error, "refinement.radius: expected a finite number from 0 up");
    return ADJ_OK;
}

static adj_status check_draws(const adj_frame *f) {
    if (f->draw_count && !f->draws)
        return WRONG(f->error, "draws: expected %u of them, not NULL", f->draw_count);
    for (uint32_t i = 0; i < f->draw_count; i++) {
        const adj_draw *d = &f->draws[i];
        if (!d->mesh) return WRONG(f->error, "draws[%u].mesh: expected one, not NULL", i);
        if (d->material && (unsigned)d->material->alpha_mode > ADJ_ALPHA_BLEND)
            return WRONG(f->error, "draws[%u].material.alpha_mode: expected 0 to %d, not %d", i,
                         ADJ_ALPHA_BLEND, d->material->alpha_mode);
        if (d->joints && d->joint_count < d->mesh->joints_needed)
            return FAIL(f->error, ADJ_ERROR_INDEX,
                        "draws[%u].joint_count: it is %u, but the mesh needs %u", i, d->joint_count,
                        d->mesh->joints_needed);
    }
    return ADJ_OK;
}

adj_status adj_check_frame(const adj_frame *f) {
    adj_status status = check_target(&f->target, f->error);
    if (status == ADJ_OK) status = check_choices(f);
    if (status == ADJ_OK) status = check_hooks(f);
    if (status == ADJ_OK) status = check_lighting(f);
    return status == ADJ_OK ? check_draws(f) : status;
}
