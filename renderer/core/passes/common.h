/* What several passes ask about a frame or a draw. */
#ifndef PASSES_COMMON_H
#define PASSES_COMMON_H

#include "core/output/store_texels.h"
#include "core/pipeline/jobs.h"
#include "core/pipeline/run_pass.h"
#include "views.h"

/* What any pass that lights surfaces reads about the lights. */
#define SHADOWS OUTPUT(shadow), OUTPUT(tint), OUTPUT(lamps), OUTPUT(lamp_tints)

INLINE bool shades_with_pbr(const pass_context *c) {
    return c->camera->rules.shades && c->camera->frame->shading == ADJ_SHADING_PBR;
}

INLINE bool is_refining(const pass_context *c) { return c->camera->mean.sums; }

/* A map's texel may straddle a crease, and let light in from the far side of a wall. Only the way
 * to the viewer is known to be clear, so a frame with true light looks it up from this many texels
 * along that. It costs some of the shade in fine creases, and so is only for an eye among the
 * casters, as in a room. */
static float viewer_step_texels(const pass_context *c) {
    sphere casters = c->shadow->casters;
    float offset[3];
    for (int k = 0; k < 3; k++) offset[k] = (float)(c->camera->origin[k] - casters.centre[k]);
    return dot3(offset, offset) < casters.radius * casters.radius ? 2 : 0;
}

/* A side of a smaller copy of the picture. It is in whole quads, since a ragged edge is slower to
 * draw. */
INLINE int32_t reduced_side(int32_t side, int32_t divisor) {
    return divisor == 1 ? side : (side + divisor * QUAD - 1) / (divisor * QUAD) * QUAD;
}

INLINE bool casts_shadow(const prepared_draw *d) {
    return !d->source->casts_no_shadow && !d->material->shadow_catcher;
}

/* A shadow catcher in a frame that has nothing for it to show. */
INLINE bool catches_nothing(const pass *p, const prepared_draw *d) {
    const pass_outputs *in = p->inputs;
    return d->material->shadow_catcher && !in->shadow.texels && !in->bundles &&
           !in->occlusion.texels && !in->ground.texels;
}

static bool has_refracting_glass(const pass *camera) {
    const adj_frame *f = camera->frame;
    if (!f->refraction) return false;
    for (uint32_t i = 0; i < f->draw_count; i++)
        if (is_glass(f, camera->draws[i].material)) return true;
    return false;
}

#endif
