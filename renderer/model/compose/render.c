/* From a view to all of a picture's buffers. */
#include "composer.h"
#include "flow.h"
#include "instances.h"
#include "surfaces.h"
#include "underlay.h"

#include <stdlib.h>

static adj_status draw_frame(adj_stage *composer, const adj_look *look, adj_frame frame,
                             const adj_picture *out) {
    frame.target = (adj_target){out->pixels, out->width, out->height, .format = out->format,
                                .light = out->light};
    bool has_colour = out->pixels || out->light,
         has_surfaces = out->depth || out->normals || out->ids;
    bool together = has_colour && has_surfaces && look->edges != ADJ_ON && look->grid != ADJ_ON &&
                    ask_for_surfaces_too(&frame, composer->lens, out);
    adj_stats stats = {0};
    if (frame.light_count > ADJ_MAX_SHADOWED_LAMPS) frame.stats = &stats;
    adj_status status = has_colour ? adj_render(composer->renderer, &frame) : ADJ_OK;
    if (out->unshadowed_lamps) *out->unshadowed_lamps = stats.unshadowed_lamps;
    frame.draw_count = composer->aids.surface_count;
    if (status == ADJ_OK && has_surfaces && !together)
        status = draw_surfaces_alone(composer->renderer, frame, composer->lens, out);
    if (status == ADJ_OK) convert_surfaces(&composer->subject, composer->lens, out);
    return status;
}

/* Instances and flow are worked out from ids and depth, which the caller may not have asked for. */
static adj_status draw_buffers(adj_stage *composer, const adj_view *view, const next_pose *next,
                               const adj_frame *frame, adj_picture out) {
    const subject *s = &composer->subject;
    size_t count = (size_t)out.width * out.height;
    adj_id *own_ids = NULL;
    float *own_depth = NULL;
    bool needs_ids = out.instances || out.flow;
    if (needs_ids && !out.ids) out.ids = own_ids = calloc(count, sizeof *own_ids);
    if (out.flow && !out.depth) out.depth = own_depth = calloc(count, sizeof *own_depth);
    adj_status status = (needs_ids && !out.ids) || (out.flow && !out.depth)
                            ? pass_on(frame->error, ADJ_ERROR_MEMORY)
                            : draw_frame(composer, &view->look, *frame, &out);
    if (status == ADJ_OK && out.instances) status = find_instances(s, &out, frame->error);
    if (status == ADJ_OK && out.amodal_masks)
        status = draw_amodal_masks(composer->renderer, s, frame, &out);
    if (status == ADJ_OK && out.flow) status = find_flow(composer, view, next, frame, &out);
    free(own_ids);
    free(own_depth);
    return status;
}

static adj_status draw_through_lens(adj_stage *composer, const adj_view *view,
                                    const next_pose *next, adj_frame frame,
                                    const adj_picture *out) {
    if (is_orthographic(&frame.camera))
        return fail_with(frame.error, ADJ_ERROR_ARGUMENT,
                         "distortion: expected a perspective camera");
    distortion_map *map = &composer->distortion;
    uint32_t masks = instance_count(&composer->subject);
    adj_picture straight;
    if (!plan_distortion(map, composer->intrinsics, view->shot.distortion, out, masks, &straight))
        return pass_on(frame.error, ADJ_ERROR_MEMORY);
    straight.unshadowed_lamps = out->unshadowed_lamps;
    calibrate(&frame.camera, map->straight_intrinsics, straight.width, straight.height);
    adj_status status = draw_buffers(composer, view, next, &frame, straight);
    if (status == ADJ_OK) distort_picture(map, &straight, masks, out);
    return status;
}

adj_status adj_stage_render(adj_stage *composer, const adj_view *view, const adj_picture *picture,
                            adj_error *error) {
    if (!composer || !view || !picture) return pass_on(error, ADJ_ERROR_ARGUMENT);
    adj_view wanted = *view;
    if (picture->background) wanted.look.background = ADJ_BACKGROUND_TRANSPARENT;
    adj_frame frame = {.target = {picture->pixels, picture->width, picture->height,
                                  .format = picture->format, .light = picture->light}};
    next_pose next = {0};
    adj_status status =
        picture->flow ? take_next_pose(composer, view, frame.target, &next, error) : ADJ_OK;
    if (status == ADJ_OK) status = adj_stage_compose(composer, &wanted, &frame, NULL, error);
    frame.error = error;
    if (status == ADJ_OK)
        status = has_distortion(view->shot.distortion)
                     ? draw_through_lens(composer, view, &next, frame, picture)
                     : draw_buffers(composer, view, &next, &frame, *picture);
    if (status == ADJ_OK && picture->background) lay_over_background(picture);
    release_next_pose(&next);
    return status;
}
