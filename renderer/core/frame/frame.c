/* A frame is a list of passes. Each runs the same pipeline, and all but the last draw a texture
 * that later ones read. */
#include "check.h"
#include "core/base/platform.h"
#include "jobs.h"
#include "shadow_pass.h"
#include "views.h"

static adj_status draw_passes(adj_renderer *r, pass *picture, adj_stats *stats) {
    adj_pose_draws(r, stats);
    adj_status status = adj_draw_shadow(r, picture, &picture->shadow, &stats->shadow_ms);
    if (status == ADJ_OK) status = adj_run_pass(r, picture, stats);
    return status;
}

static void begin_inspection(const pass *p, adj_inspection *i) {
    *i = (adj_inspection){
        .x = i->x, .y = i->y, .id = {ADJ_NONE, ADJ_NONE}, .depth = camera_depth(p, 0)};
    i->sample[0] = i->x + 0.5 + (double)sample_offset(p->samples, 0, 0) / SUBPIXELS;
    i->sample[1] = i->y + 0.5 + (double)sample_offset(p->samples, 0, 1) / SUBPIXELS;
}

adj_status adj_render(adj_renderer *renderer, const adj_frame *frame) {
    uint64_t start_ns = adj_clock_ns();
    adj_status status = renderer ? adj_check_frame(frame) : ADJ_ERROR_ARGUMENT;
    if (status != ADJ_OK) return status;
    if (!adj_list_draws(frame, &renderer->list)) return ADJ_ERROR_MEMORY;
    pass picture = adj_camera_pass(frame);
    picture.draws = listed_draws(&renderer->list);
    if (picture.debug.inspection) begin_inspection(&picture, picture.debug.inspection);

    adj_stats stats = {.triangles = renderer->list.triangles,
                       .tiles = picture.tile_count,
                       .threads = renderer->crew.count,
                       .isa = renderer->isa};
    renderer->parallel_ns = 0;
    status = draw_passes(renderer, &picture, &stats);
    stats.serial_ms = (double)(adj_clock_ns() - start_ns - renderer->parallel_ns) / 1e6;
    if (status == ADJ_OK && frame->stats) *frame->stats = stats;
    return status;
}
