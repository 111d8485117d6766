#include "surfaces.h"

#include <stdlib.h>

/* NOLINTNEXTLINE(readability-non-const-parameter): the hook's signature */
static void keep_nearest(void *user, const adj_fragment_report *report, float colour[3]) {
    (void)colour;
    const surfaces *s = user;
    if (report->x >= s->width || report->y >= s->height) return;
    size_t at = (size_t)report->y * s->width + report->x;
    float distance = view_distance(s->lens, report->depth, report->w);
    if (!(distance < s->distances[at])) return;
    s->distances[at] = distance;
    glm_vec3_copy((float *)report->normal, s->normals[at]);
}

bool find_surfaces(viewer *v, adj_frame frame, surfaces *out, failure *f) {
    size_t count = (size_t)out->width * out->height;
    camera fitted = v->camera;
    fit_planes(v, &fitted);
    out->lens = fitted.lens;
    out->distances = malloc(count * sizeof *out->distances);
    out->normals = calloc(count, sizeof *out->normals);
    frame.target =
        (adj_target){.pixels = malloc(4 * count), .width = out->width, .height = out->height};
    frame.draw_count = v->scene->draw_count;
    frame.samples = 1;
    frame.shading = ADJ_SHADING_UNLIT;
    frame.shadow = (adj_shadow){0};
    frame.stats = NULL;
    frame.debug = &(adj_debug){.on_fragment = keep_nearest, .user = out};
    bool ready = out->distances && out->normals && frame.target.pixels;
    for (size_t i = 0; ready && i < count; i++) out->distances[i] = INFINITY;
    bool found =
        ready ? viewer_render(v, &frame, f) : fail(f, "out of memory for depth and normals");
    free(frame.target.pixels);
    return found;
}

void free_surfaces(surfaces *s) {
    free(s->distances);
    free(s->normals);
}
