#include "begin_frame.h"

#include "core/objects/environment.h"
#include "core/passes/views.h"
#include "core/pipeline/jobs.h"
#include "core/pipeline/run_pass.h"
#include "index_lights.h"

#include <string.h>

/* Shading bounds the light of each surface. These reach the pixels without passing through it. */
static void bound_light(adj_frame *frame) {
    frame->exposure = bounded_light(frame->exposure);
    for (int c = 0; c < 4; c++)
        frame->backdrop.colour[c] = bounded_light(frame->backdrop.colour[c]);
}

static bool turn_environment(adj_renderer *r, adj_frame *frame) {
    if (!frame->environment || frame->environment_turns == 0) return true;
    if (!adj_buffer_grow(&r->turned_environment, sizeof(adj_environment), 0)) return false;
    adj_turn_environment(frame->environment, frame->environment_turns, r->turned_environment.data);
    frame->environment = r->turned_environment.data;
    return true;
}

bool adj_begin_frame(adj_renderer *r, const adj_frame *frame, uint64_t start_ns, begun_frame *out) {
    if (!adj_list_draws(frame, r->kernels->primitives, &r->list)) return false;
    bool traced = frame->debug && frame->debug->on_span;
    r->clock = (frame_clock){start_ns, .tracer = traced ? frame->debug : NULL};
    memset(r->pass_stats, 0, sizeof r->pass_stats);
    out->frame = *frame;
    bound_light(&out->frame);
    if (!turn_environment(r, &out->frame)) return false;
    out->camera = adj_camera_view(&out->frame);
    out->camera.draws = listed_draws(&r->list);
    out->camera.slots = r->list.slots;
    if (!adj_index_lights(&out->camera, &r->light_index, &out->lights)) return false;
    out->camera.lights = &out->lights;
    return true;
}

double adj_pose_frame(adj_renderer *r) {
    if (!r->list.any_posed) return 0;
    uint64_t start_ns = adj_clock_ns();
    r->clock.pass_name = "pose";
    double shared_ms = adj_pose_draws(r);
    adj_trace_span(&r->clock, NULL, 0, 0, start_ns);
    return shared_ms;
}
