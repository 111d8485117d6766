/* From a view to a frame, and to a picture: pose the subject, frame it, light it, and draw. */
#include "check.h"
#include "drawing_aids.h"
#include "exposure.h"
#include "framing.h"
#include "look.h"
#include "surfaces.h"

#include <stdlib.h>
#include <string.h>

struct adj_stage {
    adj_renderer *renderer;
    stage_assets assets;
    light_meter meter;
    subject subject;
    drawing_aids aids;
    lens lens; /* of the last frame composed */
};

adj_status adj_stage_create(const adj_renderer_desc *desc, adj_stage **stage, adj_error *error) {
    if (!stage) return pass_on(error, ADJ_ERROR_ARGUMENT);
    adj_renderer_desc wanted = desc ? *desc : (adj_renderer_desc){0};
    if (!wanted.threads) wanted.threads = adj_available_cores();
    adj_stage *s = *stage = calloc(1, sizeof *s);
    if (!s) return pass_on(error, ADJ_ERROR_MEMORY);
    s->assets.threads = wanted.threads;
    s->meter.desc = (adj_renderer_desc){wanted.threads, .isa = wanted.isa};
    adj_status status = adj_renderer_create(&wanted, &s->renderer);
    if (status == ADJ_OK) return status;
    free(s);
    *stage = NULL;
    return pass_on(error, status);
}

void adj_stage_destroy(adj_stage *stage) {
    if (!stage) return;
    adj_renderer_destroy(stage->renderer);
    release_stage_assets(&stage->assets);
    adj_renderer_destroy(stage->meter.renderer);
    release_subject(&stage->subject);
    release_drawing_aids(&stage->aids);
    free(stage);
}

adj_renderer *adj_stage_renderer(adj_stage *stage) { return stage ? stage->renderer : NULL; }

void adj_stage_to_model(const adj_stage *stage, double matrix[16]) {
    const subject *s = &stage->subject;
    for (int column = 0; column < 4; column++) {
        for (int row = 0; row < 3; row++)
            matrix[4 * column + row] = column < 3 ? s->stage.linear[row][column] : s->origin[row];
        matrix[4 * column + 3] = column == 3;
    }
}

uint32_t adj_stage_node_of(const adj_stage *stage, uint32_t draw) {
    const subject *s = stage ? &stage->subject : NULL;
    return s && s->model && draw < s->draw_count ? s->pose.sources[draw].node->index : ADJ_NONE;
}

bool adj_stage_node_transform(const adj_stage *stage, uint32_t node, double matrix[16]) {
    const subject *s = stage ? &stage->subject : NULL;
    if (!s || !s->model || node >= s->model->node_count) return false;
    const placement *world = &s->pose.worlds[node];
    double to_model[16];
    adj_stage_to_model(stage, to_model);
    for (int column = 0; column < 4; column++) {
        for (int row = 0; row < 4; row++) {
            double *out = &matrix[4 * column + row];
            *out = column == 3 ? to_model[12 + row] : 0;
            for (int k = 0; k < 3; k++)
                *out += to_model[4 * k + row] *
                        (column == 3 ? world->offset[k] : world->linear[column][k]);
        }
    }
    return true;
}

static void place_clip_planes(const adj_view *view, const subject *s, adj_frame *frame) {
    frame->clip_plane_count = view->clip_plane_count;
    for (uint32_t i = 0; i < view->clip_plane_count; i++) {
        const double *plane = view->clip_planes[i], *origin = s->origin;
        direction_to_stage(s, plane, frame->clip_planes[i]);
        frame->clip_planes[i][3] =
            (float)(plane[3] + plane[0] * origin[0] + plane[1] * origin[1] + plane[2] * origin[2]);
    }
}

adj_status adj_stage_compose(adj_stage *stage, const adj_view *view, adj_frame *frame,
                             adj_view *settled, adj_error *error) {
    if (!stage || !view || !frame) return pass_on(error, ADJ_ERROR_ARGUMENT);
    adj_target target = frame->target;
    if (target.width - 1 >= ADJ_MAX_SIZE || target.height - 1 >= ADJ_MAX_SIZE)
        return fail_with(error, ADJ_ERROR_ARGUMENT,
                         "size: expected 1 to %d pixels a side, not %ux%u", ADJ_MAX_SIZE,
                         target.width, target.height);
    subject *s = &stage->subject;
    adj_status status = check_view(view, error);
    if (status == ADJ_OK) status = pose_subject(view, s, error);
    if (status != ADJ_OK) return status;

    float aspect = (float)target.width / (float)target.height;
    camera c = choose_camera(&view->shot, s, aspect, view->look.plain);
    adj_look look = settle_look(view->look, s);
    if (look.grid == ADJ_ON && look.grid_step == 0) look.grid_step = choose_grid_step(s);
    stage->lens = c.lens;
    *frame = (adj_frame){.target = target,
                         .camera = camera_matrices(c, aspect),
                         .draws = s->pose.draws,
                         .draw_count = s->draw_count,
                         .should_cancel = view->should_cancel,
                         .cancel_user = view->cancel_user};
    if (view->shot.intrinsics[0] > 0 && c.lens.half_height == 0)
        calibrate(&frame->camera, view->shot.intrinsics, target.width, target.height);
    place_clip_planes(view, s, frame);
    if (settled) {
        *settled = *view;
        settled->shot = shot_of_camera(c, s);
        memcpy(settled->shot.intrinsics, view->shot.intrinsics, sizeof view->shot.intrinsics);
        settled->look = look;
        memcpy(settled->low, s->extent.low, sizeof settled->low);
        memcpy(settled->high, s->extent.high, sizeof settled->high);
    }
    status = apply_look(&look, s, &stage->assets, frame);
    if (status == ADJ_OK && look.auto_exposure) status = expose_automatically(&stage->meter, frame);
    if (status == ADJ_OK) status = add_drawing_aids(&stage->aids, &look, s, c, frame);
    return pass_on(error, status);
}

adj_status adj_stage_render(adj_stage *stage, const adj_view *view, const adj_picture *picture,
                            adj_error *error) {
    if (!picture) return pass_on(error, ADJ_ERROR_ARGUMENT);
    adj_frame frame = {.target = {picture->pixels, picture->width, picture->height,
                                  .format = picture->format, .light = picture->light}};
    adj_status status = adj_stage_compose(stage, view, &frame, NULL, error);
    if (status != ADJ_OK) return status;
    bool has_colour = picture->pixels || picture->light;
    bool has_surfaces = picture->depth || picture->normals || picture->ids;
    bool together = has_colour && has_surfaces && view->look.edges != ADJ_ON &&
                    view->look.grid != ADJ_ON && ask_for_surfaces_too(&frame, stage->lens, picture);
    frame.error = error;
    if (has_colour) status = adj_render(stage->renderer, &frame);
    frame.draw_count = stage->aids.surface_count;
    if (status == ADJ_OK && has_surfaces && !together)
        status = draw_surfaces_alone(stage->renderer, frame, stage->lens, picture);
    if (status == ADJ_OK) convert_surfaces(&stage->subject, stage->lens, picture);
    return status;
}
