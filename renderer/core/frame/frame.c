/* A frame goes down the table of passes. All but the last draw a texture that later ones read. */
#include "check.h"
#include "core/base/error.h"
#include "core/debug/inspect.h"
#include "core/objects/environment.h"
#include "core/passes/views.h"
#include "core/pipeline/jobs.h"
#include "core/pipeline/run_pass.h"
#include "refinement.h"
#include "shadow_aim.h"
#include "show_pass.h"
#include "signature.h"

#include <string.h>

static void copy_inputs(const pass_type *type, const pass_outputs *outputs, pass_outputs *inputs) {
    memset(inputs, 0, sizeof *inputs);
    for (const output_field *f = type->reads; f < type->reads + MAX_PASS_INPUTS && f->size; f++)
        memcpy((char *)inputs + f->offset, (const char *)outputs + f->offset, f->size);
}

/* The renderer's pass_stats are by row until the frame ends. A row that has not run has no name. */
static adj_status draw_passes(adj_renderer *r, const pass *camera, adj_stats *stats) {
    shadow_aim shadow = adj_aim_shadow(camera);
    const caster_history *casters = &r->casters;
    if (!adj_sign_casters(camera, &shadow, r->clock.start_ns, &r->casters))
        return with_status_text(camera->frame->error, ADJ_ERROR_MEMORY);
    const char *wanted = camera->frame->debug ? camera->frame->debug->shown_pass : NULL;
    const pass_type *shown = NULL;
    pass_outputs inputs, outputs = {0};
    for (size_t row = 0; row < r->kernels->pass_count; row++) {
        const pass_type *type = &r->kernels->passes[row];
        uint64_t held = type->can_be_kept ? r->pass_signatures[row] : NO_SIGNATURE;
        pass_context context = {r,
                                type,
                                camera,
                                &shadow,
                                &inputs,
                                &outputs,
                                &r->pass_memory[row],
                                stats,
                                .is_kept = held != NO_SIGNATURE && held == casters->signature,
                                .is_partly_kept = casters->only_draws_changed &&
                                                  held == casters->signature_before};
        copy_inputs(type, &outputs, &inputs);
        if (!type->is_needed(&context)) continue;
        uint64_t start_ns = adj_clock_ns(), shared_before_ns = r->clock.shared_ns;
        r->clock.pass_name = r->pass_stats[row].name = type->name;
        r->pass_signatures[row] = NO_SIGNATURE; /* in case it stops part way */
        adj_status status = type->draw(&context);
        if (status != ADJ_OK) return with_status_text(camera->frame->error, status);
        r->pass_signatures[row] = casters->signature;
        r->pass_stats[row].ms += (double)(r->clock.shared_ns - shared_before_ns) / 1e6;
        adj_trace_span(&r->clock, NULL, 0, 0, start_ns);
        map_image image = type->image
                              ? type->image(&outputs, 0)
                              : (map_image){.width = camera->width, .height = camera->height};
        r->pass_stats[row].width = (uint32_t)image.width;
        r->pass_stats[row].height = (uint32_t)image.height;
        if (wanted && type->image && !strcmp(wanted, type->name)) shown = type;
    }
    if (shown && (!camera->mean.sums || camera->mean.is_last))
        adj_show_pass(camera, shown, &outputs);
    return ADJ_OK;
}

static adj_status refine(adj_renderer *r, const pass *camera, adj_stats *stats) {
    const adj_refinement *wanted = &camera->frame->refinement;
    adj_status status = adj_begin_refinement(&r->refinement, camera);
    if (status != ADJ_OK) return status;
    r->refinement.iterations = 0; /* one that stops part way cannot be carried on */
    for (uint32_t i = 0; i < wanted->passes; i++) {
        pass view = adj_refined_view(&r->refinement, camera, wanted->passes_before + i);
        status = draw_passes(r, &view, stats);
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

/* The picture is the last pass, and `shadow_ms` is all the others. */
static void finish_stats(adj_renderer *r, adj_stats *stats) {
    for (size_t row = 0; row < r->kernels->pass_count; row++)
        if (r->pass_stats[row].name) r->pass_stats[stats->pass_count++] = r->pass_stats[row];
    stats->passes = r->pass_stats;
    for (uint32_t i = 0; i + 1 < stats->pass_count; i++) stats->shadow_ms += stats->passes[i].ms;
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
    if (!adj_list_draws(frame, &renderer->list))
        return with_status_text(frame->error, ADJ_ERROR_MEMORY);
    bool traced = frame->debug && frame->debug->on_span;
    renderer->clock = (frame_clock){start_ns, .tracer = traced ? frame->debug : NULL};
    memset(renderer->pass_stats, 0, sizeof renderer->pass_stats);

    adj_frame bounded = with_bounded_light(frame);
    if (!turn_environment(renderer, &bounded))
        return with_status_text(frame->error, ADJ_ERROR_MEMORY);
    pass camera = adj_camera_view(&bounded);
    camera.draws = listed_draws(&renderer->list);
    camera.splats = renderer->list.splats;
    if (camera.debug.inspection) adj_begin_inspection(&camera, camera.debug.inspection);
    adj_stats stats = {.pose_ms = pose(renderer),
                       .triangles = renderer->list.triangles,
                       .tiles = camera.tile_count,
                       .threads = renderer->workers.count,
                       .isa = renderer->isa};
    bool refined = frame->refinement.passes && camera.rules.shades;
    status = refined ? refine(renderer, &camera, &stats) : draw_passes(renderer, &camera, &stats);
    if (status != ADJ_OK || !frame->stats) return status;
    finish_stats(renderer, &stats);
    *frame->stats = stats;
    return ADJ_OK;
}
