/* The scene as glass needs it: from the light, from the camera without the glass, and in a mirror.
 */
#include "jobs.h"
#include "light_maps.h"
#include "passes.h"

/* Where a draw's box is in a pass. */
typedef struct outline {
    float low[2], high[2], least_w, nearest;
    float radius; /* in the world */
} outline;

static outline find_outline(const pass *view, const prepared_draw *d) {
    matrix model = adj_matrix_from(d->source->transform),
           to_clip = adj_matrix_product(&view->to_clip, &model);
    float low[3], high[3];
    adj_find_box(d, low, high);
    const float sides[3] = {high[0] - low[0], high[1] - low[1], high[2] - low[2]};
    outline o = {{INFINITY, INFINITY},
                 {-INFINITY, -INFINITY},
                 INFINITY,
                 0,
                 sqrtf(dot3(sides, sides) / 12) * adj_matrix_scale(&model)};
    for (int corner = 0; corner < 8; corner++) {
        double clip[4];
        for (int row = 0; row < 4; row++) {
            clip[row] = to_clip.m[row][3];
            for (int k = 0; k < 3; k++)
                clip[row] += to_clip.m[row][k] * (corner >> k & 1 ? high : low)[k];
        }
        o.least_w = min_f(o.least_w, (float)clip[3]);
        o.nearest = max_f(clip[3] > 0 ? (float)(clip[2] / clip[3]) : 1, o.nearest);
        for (int k = 0; k < 2; k++) {
            float pixel =
                (float)(clip[k] / clip[3] / SUBPIXELS + (k ? view->height : view->width) / 2.0);
            o.low[k] = min_f(o.low[k], pixel);
            o.high[k] = max_f(o.high[k], pixel);
        }
    }
    return o;
}

static void want_outline(light_map_plan *plan, outline o, float margin) {
    float far = 2 * ADJ_MAX_SIZE;
    if (!(o.least_w > 0 && margin < far)) margin = INFINITY;
    adj_want_pixels(plan,
                    (box){(int32_t)clamp_f(o.low[0] - margin, -far, far),
                          (int32_t)clamp_f(o.low[1] - margin, -far, far),
                          (int32_t)-clamp_f(-o.high[0] - margin, -far, far),
                          (int32_t)-clamp_f(-o.high[1] - margin, -far, far)},
                    plan->view.kind == PASS_BEHIND ? min_f(o.nearest, 1) : 1);
}

static bool any_glass(const adj_frame *f, const prepared_draw *draws) {
    for (uint32_t i = 0; i < f->draw_count && f->refraction; i++)
        if (is_glass(f, draws[i].material)) return true;
    return false;
}

/* Opaque surfaces are drawn too, so that glass behind them tints nothing. */
adj_status adj_draw_tint(const lighting_job *job) {
    const adj_frame *f = job->camera->frame;
    const prepared_draw *draws = job->camera->draws;
    if (!job->shadow_size || !any_glass(f, draws)) return ADJ_OK;
    light_map_plan plan;
    pass view = adj_parallel_view(job->camera, PASS_TINT, (float(*)[3])job->shadow_axes,
                                  job->casters, max_i(job->shadow_size * 2 / 3, 2));
    if (!adj_plan_light_map(&job->renderer->map_memory[FOR_TINT], view, &plan))
        return ADJ_ERROR_MEMORY;
    plan.blur = 0.5f;
    for (uint32_t i = 0; i < f->draw_count; i++)
        if (is_glass(f, draws[i].material) && !draws[i].source->casts_no_shadow)
            want_outline(&plan, find_outline(&view, &draws[i]), 4);
    return adj_draw_light_map(job->renderer, &plan, &job->maps->tint);
}

/* A ray that enters a convex volume stays within its outline, or nearly. What stands in front of
 * the glass is left out, or it would be seen through it too. */
adj_status adj_draw_behind_glass(const lighting_job *job) {
    const pass *camera = job->camera;
    prepared_draw *draws = listed_draws(&job->renderer->list);
    if (!any_glass(camera->frame, draws) || camera->debug.on_fragment) return ADJ_OK;
    light_map_plan plan;
    pass view = adj_resized_view(camera, PASS_BEHIND, camera->width, camera->height);
    if (!adj_plan_light_map(&job->renderer->map_memory[FOR_BEHIND], view, &plan))
        return ADJ_ERROR_MEMORY;
    for (prepared_draw *d = draws; d < draws + camera->frame->draw_count; d++) {
        if (!bends_light(d->material)) continue;
        outline o = find_outline(&view, d);
        matrix model = adj_matrix_from(d->source->transform);
        float pixels = plan.map.texels_a_unit / max_f(o.least_w, 1e-6f),
              roughness = min_f(d->material->roughness, 1);
        float blur = roughness * roughness * 2.6f * o.radius * pixels;
        d->radius = o.radius;
        plan.blur = max_f(blur, plan.blur);
        want_outline(&plan, o,
                     2 + 3 * blur +
                         0.15f * layers_of(d->material)->thickness * adj_matrix_scale(&model) *
                             pixels);
    }
    return adj_draw_light_map(job->renderer, &plan, &job->maps->behind);
}

/* At half size, which ripples and roughness hide. A refined picture has it whole. */
adj_status adj_draw_mirror(const lighting_job *job) {
    const pass *camera = job->camera;
    adj_frame clipped = *camera->frame;
    if (all_zero(clipped.mirror_plane, 3) || clipped.shading != ADJ_SHADING_PBR ||
        clipped.clip_plane_count == ADJ_MAX_CLIP_PLANES)
        return ADJ_OK;
    for (int i = 0; i < 4; i++)
        clipped.clip_planes[clipped.clip_plane_count][i] = clipped.mirror_plane[i];
    clipped.clip_plane_count++;
    int32_t divisor = camera->mean.sums ? 1 : 2;
    light_map_plan plan;
    pass view = adj_mirrored_view(camera, clipped.mirror_plane, camera->width / divisor + 1,
                                  camera->height / divisor + 1);
    view.frame = &clipped;
    if (!adj_plan_light_map(&job->renderer->map_memory[FOR_MIRROR], view, &plan))
        return ADJ_ERROR_MEMORY;
    for (const prepared_draw *d = camera->draws; d < camera->draws + clipped.draw_count; d++) {
        if (!layers_of(d->material)->mirror) continue;
        plan.blur =
            max_f(d->material->roughness * d->material->roughness * 0.1f * plan.map.texels_a_unit,
                  plan.blur);
        want_outline(&plan, find_outline(&view, d), 8 + 3 * plan.blur);
    }
    return adj_draw_light_map(job->renderer, &plan, &job->maps->mirror);
}
