/* adj_render(): it checks a frame, poses its draws, and runs its passes. */
#include "begin_frame.h"
#include "check.h"
#include "core/base/error.h"
#include "core/debug/inspect.h"
#include "passes.h"
#include "platform/clock.h"
#include "refinement.h"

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

adj_status adj_render(adj_renderer *renderer, const adj_frame *frame) {
    uint64_t start_ns = adj_clock_ns();
    if (!frame) return ADJ_ERROR_ARGUMENT;
    if (!renderer) return WRONG(frame->error, "renderer: expected one, not NULL");
    adj_status status = adj_check_frame(frame);
    if (status != ADJ_OK) return status;
    begun_frame begun;
    if (!adj_begin_frame(renderer, frame, start_ns, &begun))
        return with_status_text(frame->error, ADJ_ERROR_MEMORY);
    pass camera = begun.camera;
    if (camera.debug.inspection) adj_begin_inspection(&camera, camera.debug.inspection);
    adj_stats stats = {.pose_ms = adj_pose_frame(renderer),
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
