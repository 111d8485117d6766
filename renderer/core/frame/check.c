/* In: the caller's frame. Out: whether the stages can trust it. */
#include "check.h"

#include "core/state/pass.h"

enum { MAX_SHADOW_SIZE = 4096 };

static bool valid_target(const adj_target *t) {
    ptrdiff_t row_bytes = 4 * (ptrdiff_t)t->width;
    return t->width - 1 < ADJ_MAX_SIZE && t->height - 1 < ADJ_MAX_SIZE &&
           (t->pixels || t->light || t->depth || t->ids || t->w) &&
           (unsigned)t->format <= ADJ_FORMAT_BGRA8 &&
           (t->pitch == 0 || t->pitch >= row_bytes || t->pitch <= -row_bytes);
}

static bool valid_lights(const adj_frame *f) {
    if ((f->light_count && !f->lights) || f->shadow.resolution > MAX_SHADOW_SIZE) return false;
    for (uint32_t i = 0; i < f->light_count; i++)
        if ((unsigned)f->lights[i].kind > ADJ_LIGHT_SPOT) return false;
    return f->shadow.radius == 0 ||
           (f->shadow.radius > 0 && f->light_count && f->lights[0].kind == ADJ_LIGHT_DIRECTIONAL);
}

static bool valid_debug(const adj_debug *d) {
    return !d || ((unsigned)d->traversal <= ADJ_TRAVERSAL_SCREEN &&
                  (unsigned)d->what_if <= ADJ_WHAT_IF_DEPTH16);
}

static bool valid_effects(const adj_frame *f) {
    return f->anisotropy <= 16 && f->occlusion_radius >= 0 && f->occlusion_radius < INFINITY &&
           f->refinement.radius >= 0 && f->refinement.radius < INFINITY &&
           f->refinement.passes <=
               UINT32_MAX / 8 - min_u(f->refinement.passes_before, UINT32_MAX / 8);
}

adj_status adj_check_frame(const adj_frame *f) {
    if (!f || !valid_target(&f->target) || !valid_lights(f) || !valid_effects(f) ||
        !valid_debug(f->debug) || (f->draw_count && !f->draws) ||
        (f->samples > 1 && f->samples != MAX_SAMPLES) || (unsigned)f->tone_curve > ADJ_TONE_AGX ||
        (unsigned)f->shading > ADJ_SHADING_PBR || f->clip_plane_count > ADJ_MAX_CLIP_PLANES ||
        (unsigned)f->camera.depth_range > ADJ_DEPTH_ONE_TO_ZERO)
        return ADJ_ERROR_ARGUMENT;
    for (uint32_t i = 0; i < f->draw_count; i++) {
        const adj_draw *d = &f->draws[i];
        if (!d->mesh || (d->material && (unsigned)d->material->alpha_mode > ADJ_ALPHA_BLEND))
            return ADJ_ERROR_ARGUMENT;
        if (d->joints && d->joint_count < d->mesh->joints_needed) return ADJ_ERROR_INDEX;
    }
    return ADJ_OK;
}
