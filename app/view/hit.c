#include "hit.h"

bool find_hit(picture *p, moment when, adj_target size, int x, int y, surface_hit *out) {
    adj_view drawn = p->settled;
    adj_frame frame = {.target = size};
    when.hurried = when.bare = true;
    when.lod_pixels = 1; /* what is inspected is exact, and the rest is culled a group at a time */
    bool composed = compose_scene(p, when, &frame, &(failure){0});
    p->settled.look = drawn.look;
    if (!composed) return false;
    /* The projection is stretched until that pixel fills it. */
    float *m = frame.camera.projection, depth;
    for (int i = 0; i < 16; i += 4) {
        m[i] = m[i] * (float)size.width + m[i + 3] * ((float)size.width - 2 * (float)x - 1);
        m[i + 1] =
            m[i + 1] * (float)size.height - m[i + 3] * ((float)size.height - 2 * (float)y - 1);
    }
    adj_pixel_details details = {0};
    adj_inspection found = {.details = &details};
    frame.target = (adj_target){.width = 1, .height = 1, .depth = &depth};
    frame.samples = 1;
    frame.surfaces_include_blended = true;
    frame.should_cancel = NULL;
    frame.debug = &(adj_debug){.inspection = &found};
    if (adj_render(adj_stage_renderer(p->composer), &frame) != ADJ_OK || found.id.draw == ADJ_NONE)
        return false;
    out->draw = found.id.draw;
    out->source = adj_stage_source_of(p->composer, found.id);
    adj_stage_to_model(p->composer, p->report.to_model);
    to_model_space(&p->report, details.position, 1, out->position);
    for (int i = 0; i < 3; i++)
        to_model_space(&p->report, details.is_splat ? details.position : details.corners[i], 1,
                       out->corners[i]);
    return true;
}
