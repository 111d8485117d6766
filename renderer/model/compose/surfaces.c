#include "surfaces.h"

/* In perspective, w is the distance along the view axis. In a parallel view it comes from z. */
static void ask_for_surfaces(adj_frame *frame, lens l, const adj_picture *out) {
    frame->surfaces_include_blended = true;
    frame->scale = 0;
    frame->target.ids = out->ids;
    frame->target.normals = out->normals;
    if (l.half_height > 0)
        frame->target.depth = out->depth;
    else
        frame->target.w = out->depth;
}

bool ask_for_surfaces_too(adj_frame *frame, lens l, const adj_picture *out) {
    /* Each of these moves the first sample from the pixel's centre, or changes a cut-out's outline.
     */
    if (frame->samples > 1 || frame->refinement.passes || frame->keep_coverage ||
        frame->anisotropy > 1 || (frame->scale > 0 && frame->scale < 1))
        return false;
    /* Only a frame with no colour finds the holes in a blended texture. */
    for (const adj_draw *d = frame->draws; d < frame->draws + frame->draw_count; d++)
        if (d->material && d->material->alpha_mode == ADJ_ALPHA_BLEND &&
            d->material->base_colour_map.texture)
            return false;
    ask_for_surfaces(frame, l, out);
    return true;
}

adj_status draw_surfaces_alone(adj_renderer *renderer, adj_frame frame, lens l,
                               const adj_picture *out) {
    frame.samples = frame.anisotropy = 1;
    frame.keep_coverage = false;
    frame.target = (adj_target){.width = out->width, .height = out->height};
    ask_for_surfaces(&frame, l, out);
    return adj_render(renderer, &frame);
}

void convert_surfaces(const subject *s, lens l, const adj_picture *out) {
    size_t count = (size_t)out->width * out->height;
    if (out->depth && l.half_height > 0) {
        for (size_t i = 0; i < count; i++) /* depth is reversed, so 0 is the far plane */
            out->depth[i] = out->depth[i] > 0 ? l.far - out->depth[i] * (l.far - l.near) : INFINITY;
    }
    if (!out->normals) return;
    for (float *normal = out->normals; normal < out->normals + 3 * count; normal += 3) {
        double turned[3];
        direction_to_model(s, normal, turned);
        for (int k = 0; k < 3; k++) normal[k] = (float)turned[k] + 0.0f; /* never -0 */
    }
}
