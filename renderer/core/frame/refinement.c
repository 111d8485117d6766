#include "refinement.h"

#include "core/base/elementary.h"
#include "core/objects/environment.h"
#include "sequence.h"

#include <string.h>

enum { DEFAULT_SHADOW_SIZE = 1024, MOST_REFINED_SHADOW_SIZE = 2048 };

adj_status adj_begin_refinement(adj_renderer *r, const pass *picture) {
    const uint32_t size[2] = {(uint32_t)picture->width, (uint32_t)picture->height};
    uint32_t before = picture->frame->refinement.passes_before;
    if (before && (before != r->refined_passes || memcmp(size, r->refined_size, sizeof size) != 0))
        return ADJ_ERROR_ARGUMENT;
    memcpy(r->refined_size, size, sizeof size);
    size_t bytes = sizeof(float) * SUM_PLANES * TILE_PIXELS * picture->tile_count;
    return bytes <= r->map_memory[FOR_SUMS].capacity_bytes ||
                   adj_buffer_grow(&r->map_memory[FOR_SUMS], bytes, 0)
               ? ADJ_OK
               : ADJ_ERROR_MEMORY;
}

/* The shifts do the filtering, so textures are read a level sharper. */
pass adj_refined_view(const adj_renderer *r, const pass *picture, uint32_t index) {
    const adj_refinement *wanted = &picture->frame->refinement;
    pass view = *picture;
    view.mean = (running_mean){r->map_memory[FOR_SUMS].data, index,
                               index + 1 == wanted->passes_before + wanted->passes};
    view.samples = 1;
    view.keeps_light = true;
    view.debug = (adj_debug){0};
    view.sampling.most_probes = min_u(max_u(view.sampling.most_probes, 1), 4);
    view.sampling.footprint_scale = 0.25f;
    float shift[2];
    even_point(index, 0, shift);
    for (int k = 0; k < 2; k++)
        shift[k] = (shift[k] < 0.5f ? shift[k] : shift[k] - 1) + (index ? 1.0f / 128 : 0);
    adj_shift_view(&view, shift[0], shift[1]);
    return view;
}

/* Turns the frame about the light too, so that the map's texels leave no pattern. */
static void wander(float axes[3][3], float softness, uint32_t index) {
    float point[2], x[3], y[3];
    double cosine, sine;
    even_point(index, 2, point);
    adj_circle(point[1], &cosine, &sine);
    for (int k = 0; k < 3; k++) {
        x[k] = (float)(cosine * axes[0][k] + sine * axes[1][k]);
        axes[2][k] += x[k] * sqrtf(point[0]) * softness;
    }
    normalize3(axes[2]);
    cross3(axes[2], x, y);
    normalize3(y);
    cross3(y, axes[2], axes[0]);
    memcpy(axes[1], y, sizeof y);
}

void adj_aim_shadow(lighting_job *job) {
    const pass *p = job->camera;
    const adj_frame *f = p->frame;
    const key_light *key =
        f->environment && !all_zero(f->environment->key.colour, 3) ? &f->environment->key : NULL;
    bool refined = p->mean.sums && f->shading == ADJ_SHADING_PBR;
    bool first_shines = f->light_count && f->lights->kind == ADJ_LIGHT_DIRECTIONAL &&
                        !all_zero(f->lights->colour, 3);
    job->casters = refined ? (sphere){f->refinement.centre, f->refinement.radius}
                           : (sphere){f->shadow.centre, f->shadow.radius};
    if (!(job->casters.radius > 0) || (refined && !first_shines && !key)) return;
    job->shadow_size =
        refined ? min_i(max_i((p->width + p->height) * 3 / 4, 384), MOST_REFINED_SHADOW_SIZE)
        : f->shadow.resolution ? (int32_t)f->shadow.resolution
                               : DEFAULT_SHADOW_SIZE;
    float *direction = job->maps->shadow_direction, (*axes)[3] = job->shadow_axes;
    memcpy(direction, refined && !first_shines ? key->direction : f->lights->direction,
           3 * sizeof(float));
    normalize3(direction);
    for (int k = 0; k < 3; k++) axes[2][k] = -direction[k];
    frame_about(axes[2], axes[0], axes[1]);
    if (refined) wander(axes, first_shines ? 0 : 1.15f * key->softness, p->mean.index);
}
