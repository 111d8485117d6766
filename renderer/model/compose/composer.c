/* From a view to a frame: pose the subject, frame it and light it. */
#include "composer.h"

#include "check.h"
#include "framing.h"

#include <stdlib.h>
#include <string.h>

adj_status adj_stage_create(const adj_renderer_desc *desc, adj_stage **composer, adj_error *error) {
    if (!composer) return pass_on(error, ADJ_ERROR_ARGUMENT);
    adj_renderer_desc wanted = desc ? *desc : (adj_renderer_desc){0};
    if (!wanted.threads) wanted.threads = adj_available_cores();
    adj_stage *s = *composer = calloc(1, sizeof *s);
    if (!s) return pass_on(error, ADJ_ERROR_MEMORY);
    s->assets.threads = wanted.threads;
    s->meter.desc = (adj_renderer_desc){wanted.threads, .isa = wanted.isa};
    adj_status status = adj_renderer_create(&wanted, &s->renderer);
    if (status == ADJ_OK) return status;
    free(s);
    *composer = NULL;
    return pass_on(error, status);
}

void adj_stage_destroy(adj_stage *composer) {
    if (!composer) return;
    adj_renderer_destroy(composer->renderer);
    release_composer_assets(&composer->assets);
    adj_renderer_destroy(composer->meter.renderer);
    release_subject(&composer->subject);
    release_bounced_light(&composer->bounce);
    release_drawing_aids(&composer->aids);
    release_distortion_map(&composer->distortion);
    free(composer->corners.items);
    free(composer->circles.items);
    free(composer);
}

adj_renderer *adj_stage_renderer(adj_stage *composer) {
    return composer ? composer->renderer : NULL;
}

void adj_stage_to_model(const adj_stage *composer, double matrix[16]) {
    matrix_to_model(&composer->subject, matrix);
}

adj_calibration adj_stage_calibration(const adj_stage *composer) {
    adj_calibration out = {.pose[15] = 1};
    if (!composer) return out;
    const float *view = composer->camera.view;
    vec3 eye = {0, 0, 0};
    for (size_t row = 0; row < 3; row++) {
        vec3 axis = {view[row], view[4 + row], view[8 + row]};
        glm_vec3_muladds(axis, -view[12 + row], eye);
        if (row > 0) glm_vec3_negate(axis);
        direction_to_model(&composer->subject, axis, out.pose + 4 * row);
    }
    to_model(&composer->subject, eye, out.pose + 12);
    memcpy(out.intrinsics, composer->intrinsics, sizeof out.intrinsics);
    out.orthographic = is_orthographic(&composer->camera);
    return out;
}

static void place_clip_planes(const adj_view *view, const subject *s, adj_frame *frame) {
    frame->clip_plane_count = view->clip_plane_count;
    for (uint32_t i = 0; i < view->clip_plane_count; i++) {
        const double *plane = view->clip_planes[i], *origin = s->origin;
        direction_to_world(s, plane, frame->clip_planes[i]);
        frame->clip_planes[i][3] =
            (float)(plane[3] + plane[0] * origin[0] + plane[1] * origin[1] + plane[2] * origin[2]);
    }
}

static void fit_lens(adj_stage *composer, const adj_shot *shot, adj_target size, camera *c) {
    bool is_calibrated =
        !shot->projection_matrix && shot->intrinsics[0] > 0 && c->lens.half_height == 0;
    composer->camera = camera_matrices(*c, (float)size.width / (float)size.height);
    if (shot->projection_matrix)
        c->lens = take_projection(&composer->camera, shot->projection_matrix);
    if (is_calibrated) calibrate(&composer->camera, shot->intrinsics, size.width, size.height);
    find_intrinsics(&composer->camera, size.width, size.height, composer->intrinsics);
    if (is_calibrated) memcpy(composer->intrinsics, shot->intrinsics, sizeof composer->intrinsics);
    composer->lens = c->lens;
}

/* A view with its subject posed, its camera chosen and its look applied. */
typedef struct composition {
    camera camera;
    adj_look look;
} composition;

static adj_status begin_composing(adj_stage *composer, const adj_view *view, adj_frame *frame,
                                  composition *out, adj_error *error) {
    adj_target target = frame->target;
    subject *s = &composer->subject;
    refusal why = {.error = error};
    adj_status status = check_view(view, target, &why);
    if (status == ADJ_OK) status = pose_subject(view, s, &why);
    composer->wrong_field = why.field;
    composer->warning = status == ADJ_OK ? find_likely_mistake(view) : NULL;
    if (status != ADJ_OK) return status;

    float aspect = (float)target.width / (float)target.height;
    *out = (composition){choose_camera(&view->shot, s, aspect, view->look.plain),
                         settle_look(view, s)};
    if (out->look.grid == ADJ_ON && out->look.grid_step == 0)
        out->look.grid_step = choose_grid_step(s);
    fit_lens(composer, &view->shot, target, &out->camera);
    *frame = (adj_frame){.target = target,
                         .camera = composer->camera,
                         .draws = s->pose.draws,
                         .draw_count = s->draw_count,
                         .should_cancel = view->should_cancel,
                         .cancel_user = view->cancel_user};
    place_clip_planes(view, s, frame);
    composer->clip_plane_count = frame->clip_plane_count;
    memcpy(composer->clip_planes, frame->clip_planes, sizeof composer->clip_planes);
    return pass_on(error, apply_look(view, &out->look, s, &composer->assets, frame));
}

static void settle_view(const adj_view *view, const subject *s, const composition *c,
                        adj_view *out) {
    *out = *view;
    out->shot = shot_of_camera(c->camera, s);
    memcpy(out->shot.intrinsics, view->shot.intrinsics, sizeof view->shot.intrinsics);
    out->shot.projection_matrix = view->shot.projection_matrix;
    out->shot.distortion = view->shot.distortion;
    out->look = c->look;
    memcpy(out->low, s->extent.low, sizeof out->low);
    memcpy(out->high, s->extent.high, sizeof out->high);
}

static adj_status add_bounce(adj_stage *composer, const adj_view *view, composition *c,
                             adj_frame *frame) {
    if (!may_bounce(&view->look) || (!frame->target.pixels && !frame->target.light)) return ADJ_OK;
    adj_status status = view->hurries_probes
                            ? ADJ_OK
                            : light_room(&composer->bounce, composer->renderer, &view->look,
                                         &composer->subject, &c->camera, frame, NULL);
    return status == ADJ_OK ? give_probes(&composer->bounce, view, &c->look, frame) : status;
}

adj_status adj_stage_compose(adj_stage *composer, const adj_view *view, adj_frame *frame,
                             adj_view *settled, adj_error *error) {
    if (!composer || !view || !frame) return pass_on(error, ADJ_ERROR_ARGUMENT);
    composition c;
    adj_status status = begin_composing(composer, view, frame, &c, error);
    if (status != ADJ_OK) return status;
    status = add_bounce(composer, view, &c, frame);
    if (settled) settle_view(view, &composer->subject, &c, settled);
    if (status == ADJ_OK && c.look.auto_exposure)
        status = expose_automatically(&composer->meter, frame);
    if (status == ADJ_OK)
        status = add_drawing_aids(&composer->aids, &c.look, &composer->subject, c.camera, frame);
    return pass_on(error, status);
}

/* The eye of a camera that frames the model depends on the picture's shape, but is never indoors.
 */
adj_status adj_stage_light(adj_stage *composer, const adj_view *view, const adj_work_desc *work,
                           adj_lighting *lighting, adj_error *error) {
    if (!composer || !view) return pass_on(error, ADJ_ERROR_ARGUMENT);
    bounced_light *b = &composer->bounce;
    adj_frame frame = {.target = {.width = 1, .height = 1}};
    composition c;
    adj_status status = begin_composing(composer, view, &frame, &c, error);
    if (status != ADJ_OK) return status;
    status =
        light_room(b, composer->renderer, &view->look, &composer->subject, &c.camera, &frame, work);
    if (lighting)
        *lighting =
            (adj_lighting){b->room.is_indoors, b->is_dark,
                           .probes = adj_probes_describe(b->is_wanted ? b->filled.probes : NULL)};
    return pass_on(error, status);
}

adj_status adj_stage_prepare(adj_stage *composer, const adj_view *view, const adj_work_desc *desc,
                             adj_error *error) {
    if (!composer || !view) return pass_on(error, ADJ_ERROR_ARGUMENT);
    /* Caps need only welded vertices. Edges need the triangles, vertices and hinges gone through
     * too. */
    double steps_per_triangle = view->look.edges == ADJ_ON ? 3.5 : 1;
    work w;
    start_work(&w, desc,
               view->model ? steps_per_triangle * (double)view->model->facts.triangles : 0);
    adj_view unlit = *view;
    unlit.look.auto_exposure = false;
    composer->aids.shapes.work = &w;
    adj_status status = adj_stage_compose(
        composer, &unlit, &(adj_frame){.target = {.width = 1, .height = 1}}, NULL, error);
    composer->aids.shapes.work = NULL;
    return w.is_cancelled ? pass_on(error, ADJ_CANCELLED) : status;
}

const char *adj_stage_wrong_field(const adj_stage *composer) {
    return composer ? composer->wrong_field : NULL;
}

const char *adj_stage_warning(const adj_stage *composer) {
    return composer ? composer->warning : NULL;
}
