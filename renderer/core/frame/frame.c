/* adj_render(): it checks a frame, poses its draws, and runs its passes. */
#include "check.h"
#include "core/base/error.h"
#include "core/debug/inspect.h"
#include "core/objects/environment.h"
#include "core/passes/views.h"
#include "core/pipeline/jobs.h"
#include "core/pipeline/run_pass.h"
#include "index_lights.h"
#include "passes.h"
#include "refinement.h"

#include <string.h>

static adj_status refine(adj_renderer *r, const pass *camera, adj_stats *stats) {
    const adj_refinement *wanted = &camera->frame->refinement;
    adj_status status = adj_begin_refinement(&r->refinement, camera);
    if (status != ADJ_OK) return status;
    r->refinement.iterations = 0; /* one that stops part way cannot be carried on */
    for (uint32_t i = 0; i < wanted->passes; i++) {
        pass view = adj_refined_view(&r->refinement, camera, wanted->passes_before + i);
        status = adj_draw_passes(r, &view, stats);
        if (status != ADJ_OK) return status;
    }
    r->refinement.iterations = wanted->passes_before + wanted->passes;
    return ADJ_OK;
}

static double pose(adj_renderer *r) {
    if (!r->list.any_posed) return 0;
    uint64_t start_ns = adj_clock_ns();
    r->clock.pass_name = "pose";
    double shared_ms = adj_pose_draws(r);
    adj_trace_span(&r->clock, NULL, 0, 0, start_ns);
    return shared_ms;
}

/* `shadow_ms` is all the passes before the picture, and those after it count as resolving. */
static void finish_stats(adj_renderer *r, adj_stats *stats) {
    bool is_after_picture = false;
    for (size_t row = 0; row < r->kernels->pass_count; row++) {
        adj_pass_stats ran = r->pass_stats[row];
        if (!ran.name) continue;
        r->pass_stats[stats->pass_count++] = ran;
        if (is_after_picture)
            stats->resolve_ms += ran.ms;
        else if (!r->kernels->passes[row]->facts.draws_picture)
            stats->shadow_ms += ran.ms;
        is_after_picture |= r->kernels->passes[row]->facts.draws_picture;
    }
    stats->passes = r->pass_stats;
    stats->serial_ms = (double)(adj_clock_ns() - r->clock.start_ns - r->clock.shared_ns) / 1e6;
}

/* Shading bounds the light of each surface. These reach the pixels without passing through it. */
static adj_frame with_bounded_light(const adj_frame *given) {
    adj_frame frame = *given;
    frame.exposure = bounded_light(frame.exposure);
    for (int c = 0; c < 4; c++) frame.backdrop.colour[c] = bounded_light(frame.backdrop.colour[c]);
    return frame;
}

static bool turn_environment(adj_renderer *r, adj_frame *frame) {
    if (!frame->environment || frame->environment_turns == 0) return true;
    if (!adj_buffer_grow(&r->turned_environment, sizeof(adj_environment), 0)) return false;
    adj_turn_environment(frame->environment, frame->environment_turns, r->turned_environment.data);
    frame->environment = r->turned_environment.data;
    return true;
}

adj_status adj_render(adj_renderer *renderer, const adj_frame *frame) {
    uint64_t start_ns = adj_clock_ns();
    if (!frame) return ADJ_ERROR_ARGUMENT;
    if (!renderer) return WRONG(frame->error, "renderer: expected one, not NULL");
    adj_status status = adj_check_frame(frame);
    if (status != ADJ_OK) return status;
    if (!adj_list_draws(frame, renderer->kernels->primitives, &renderer->list))
        return with_status_text(frame->error, ADJ_ERROR_MEMORY);
    bool traced = frame->debug && frame->debug->on_span;
    renderer->clock = (frame_clock){start_ns, .tracer = traced ? frame->debug : NULL};
    memset(renderer->pass_stats, 0, sizeof renderer->pass_stats);

    adj_frame bounded = with_bounded_light(frame);
    if (!turn_environment(renderer, &bounded))
        return with_status_text(frame->error, ADJ_ERROR_MEMORY);
    pass camera = adj_camera_view(&bounded);
    camera.draws = listed_draws(&renderer->list);
    camera.slots = renderer->list.slots;
    light_index lights;
    if (!adj_index_lights(&camera, &renderer->light_index, &lights))
        return with_status_text(frame->error, ADJ_ERROR_MEMORY);
    camera.lights = &lights;
    if (camera.debug.inspection) adj_begin_inspection(&camera, camera.debug.inspection);
    adj_stats stats = {.pose_ms = pose(renderer),
                       .triangles = renderer->list.triangles,
                       .tiles = camera.tile_count,
                       .threads = renderer->workers.count,
                       .isa = renderer->isa};
    bool refined = frame->refinement.passes && camera.rules.shades;
    status =
        refined ? refine(renderer, &camera, &stats) : adj_draw_passes(renderer, &camera, &stats);
    if (status != ADJ_OK || !frame->stats) return status;
    finish_stats(renderer, &stats);
    *frame->stats = stats;
    return ADJ_OK;
}
