#include "refinement.h"

#include "core/base/error.h"
#include "core/passes/sobol.h"
#include "core/passes/views.h"

static adj_status check_carrying_on(const refinement_state *state, const pass *camera) {
    const adj_frame *f = camera->frame;
    if (f->refinement.passes_before != state->iterations)
        return WRONG(f->error, "refinement.passes_before: it is %u, but the renderer has drawn %u",
                     f->refinement.passes_before, state->iterations);
    const char *changed = NULL;
    if (camera->width != state->width || camera->height != state->height)
        changed = "target.width and height";
    if (f->shading != state->shading) changed = "shading";
    if (sum_planes(camera) != state->planes) changed = "draws";
    if (f->refinement.radius != state->radius) changed = "refinement.radius";
    return changed ? WRONG(f->error, "%s: expected the same as when the refinement began", changed)
                   : ADJ_OK;
}

adj_status adj_begin_refinement(refinement_state *state, const pass *camera) {
    const adj_frame *f = camera->frame;
    if (f->refinement.passes_before) return check_carrying_on(state, camera);
    *state = (refinement_state){state->sums,       0,          camera->width,
                                camera->height,    f->shading, f->refinement.radius,
                                sum_planes(camera)};
    size_t bytes = sizeof(float) * sum_planes(camera) * TILE_PIXELS * camera->tile_count;
    bool has_room = bytes <= state->sums.capacity_bytes || adj_buffer_grow(&state->sums, bytes, 0);
    return with_status_text(f->error, has_room ? ADJ_OK : ADJ_ERROR_MEMORY);
}

/* From -0.5 to 0.5, and 0 for the first iteration, whose depths and ids are kept. Sixty-four of
 * Sobol's points lie on the corners of cells 1/64 wide, so the rest move by half a cell to centre
 * their mean. */
static float pixel_shift(float point, uint32_t iteration) {
    return (point < 0.5f ? point : point - 1) + (iteration ? 1.0f / 128 : 0);
}

pass adj_refined_view(const refinement_state *state, const pass *camera, uint32_t iteration) {
    enum { MOST_SEGMENTS = 4 };
    const adj_refinement *wanted = &camera->frame->refinement;
    pass view = *camera;
    view.mean = (running_mean){state->sums.data, iteration,
                               iteration + 1 == wanted->passes_before + wanted->passes};
    view.samples = 1;
    view.needs_linear_light = true;
    view.debug = (adj_debug){0};
    view.traversal = ADJ_TRAVERSAL_HIERARCHICAL;
    view.what_if = view.sampling.what_if = ADJ_WHAT_IF_NOTHING;
    view.keeps_hidden = view.takes_slow_routes = false;
    /* The shifts do some of the filtering, so textures are read a level sharper and with fewer
     * segments. */
    view.sampling.max_segments = min_u(max_u(view.sampling.max_segments, 1), MOST_SEGMENTS);
    view.sampling.footprint_scale = 0.25f;
    float point[2];
    sobol_point(iteration, SEQUENCE_OF_PIXELS, point);
    adj_shift_view(&view, pixel_shift(point[0], iteration), pixel_shift(point[1], iteration));
    return view;
}
