/* A frame is a list of passes. Each runs the same pipeline, and all but the last draw a texture
 * that later ones read. */
#include "check.h"
#include "core/base/platform.h"
#include "jobs.h"
#include "refinement.h"

static adj_status draw_passes(adj_renderer *r, pass picture, adj_stats *stats) {
    static lighting_pass *const passes[] = {
        adj_draw_shadow, adj_draw_tint,      adj_draw_lamp_shadows, adj_draw_bundles,
        adj_draw_ground, adj_draw_occlusion, adj_draw_mirror,       adj_draw_behind_glass};
    lighting_maps maps = {0};
    lighting_job job = {r, &picture, &maps, .shadow_size = 0};
    picture.maps = &maps;
    adj_aim_shadow(&job);
    adj_status status = ADJ_OK;
    uint64_t before_ns = r->parallel_ns;
    for (size_t i = 0; i < sizeof passes / sizeof *passes && picture.shades && status == ADJ_OK;
         i++)
        status = passes[i](&job);
    stats->shadow_ms += (double)(r->parallel_ns - before_ns) / 1e6;
    return status == ADJ_OK ? adj_run_pass(r, &picture, stats) : status;
}

static adj_status refine(adj_renderer *r, const pass *picture, adj_stats *stats) {
    const adj_refinement *wanted = &picture->frame->refinement;
    adj_status status = adj_begin_refinement(r, picture);
    for (uint32_t i = 0; i < wanted->passes && status == ADJ_OK; i++)
        status = draw_passes(r, adj_refined_view(r, picture, wanted->passes_before + i), stats);
    r->refined_passes = status == ADJ_OK ? wanted->passes_before + wanted->passes : 0;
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
    adj_pose_draws(renderer, &stats);
    status = frame->refinement.passes && picture.shades ? refine(renderer, &picture, &stats)
                                                        : draw_passes(renderer, picture, &stats);
    stats.serial_ms = (double)(adj_clock_ns() - start_ns - renderer->parallel_ns) / 1e6;
    if (status == ADJ_OK && frame->stats) *frame->stats = stats;
    return status;
}
