#include "surfaces.h"

#include <adjugate_debug.h>
#include <stdlib.h>
#include <string.h>

typedef struct search {
    adj_picture out;
    const subject *subject;
    lens lens;
} search;

/* NOLINTNEXTLINE(readability-non-const-parameter): the hook's signature */
static void keep_nearest(void *user, const adj_fragment_report *report, float colour[3]) {
    (void)colour;
    const search *s = user;
    if (report->x >= s->out.width || report->y >= s->out.height) return;
    size_t at = (size_t)report->y * s->out.width + report->x;
    float distance = view_distance(s->lens, report->depth, report->w);
    if (!(distance < s->out.depth[at])) return;
    double normal[3];
    direction_to_model(s->subject, report->normal, normal);
    s->out.depth[at] = distance;
    for (size_t k = 0; s->out.normals && k < 3; k++) s->out.normals[3 * at + k] = (float)normal[k];
    if (s->out.ids) s->out.ids[at] = report->id;
}

/* The renderer's own buffers have no normals, and leave out what is seen through. */
static bool needs_hook(const adj_frame *frame, const subject *s, lens l, const adj_picture *out) {
    for (uint32_t i = 0; i < s->draw_count; i++) {
        const adj_material *m = frame->draws[i].material;
        if (m && (m->alpha_mode == ADJ_ALPHA_BLEND || m->transmission > 0 || m->shadow_catcher))
            return true;
    }
    return out->normals || l.half_height > 0;
}

bool find_surfaces_meanwhile(adj_frame *frame, const subject *s, lens l, const adj_picture *out) {
    if (needs_hook(frame, s, l, out) || frame->samples > 1 || frame->refinement.passes ||
        frame->keep_coverage || frame->anisotropy > 1)
        return false;
    frame->target.w = out->depth;
    frame->target.ids = out->ids;
    return true;
}

static adj_status find_by_hook(adj_renderer *renderer, adj_frame frame, const subject *s, lens l,
                               const adj_picture *out) {
    size_t count = (size_t)out->width * out->height;
    float *scratch = malloc(2 * count * sizeof *scratch);
    if (!scratch) return ADJ_ERROR_MEMORY;
    search found = {*out, s, l};
    if (!out->depth) found.out.depth = scratch + count;
    for (size_t i = 0; i < count; i++) found.out.depth[i] = INFINITY;
    if (out->normals) memset(out->normals, 0, 3 * count * sizeof *out->normals);
    if (out->ids) memset(out->ids, 0xff, count * sizeof *out->ids);
    frame.target = (adj_target){.pixels = scratch, .width = out->width, .height = out->height};
    frame.debug = &(adj_debug){.on_fragment = keep_nearest, .user = &found};
    adj_status status = adj_render(renderer, &frame);
    free(scratch);
    return status;
}

adj_status find_surfaces(adj_renderer *renderer, adj_frame frame, const subject *s, lens l,
                         const adj_picture *out) {
    frame.draw_count = s->draw_count;
    frame.samples = frame.anisotropy = 1;
    frame.shading = ADJ_SHADING_UNLIT;
    frame.shadow = (adj_shadow){0};
    frame.refinement.passes = 0;
    frame.keep_coverage = false;
    frame.target = (adj_target){.width = out->width, .height = out->height};
    return find_surfaces_meanwhile(&frame, s, l, out) ? adj_render(renderer, &frame)
                                                      : find_by_hook(renderer, frame, s, l, out);
}
