#include "drawing_aids.h"

#include <stdlib.h>
#include <string.h>

static void copy_draws(array *to, const adj_draw *from, size_t count) {
    void *room = count ? extend_array(to, count, sizeof *from) : NULL;
    if (room) memcpy(room, from, count * sizeof *from);
}

adj_status add_drawing_aids(drawing_aids *aids, const adj_look *look, const subject *s, camera c,
                            adj_frame *frame) {
    bool capped = look->caps == ADJ_ON && frame->clip_plane_count;
    aids->surface_count = s->draw_count;
    if (!capped && look->edges != ADJ_ON && look->grid != ADJ_ON) return ADJ_OK;
    array *draws = &aids->draws;
    draws->count = 0;
    draws->out_of_memory = false;
    copy_draws(draws, frame->draws, s->draw_count);
    uint32_t most_draws = s->model ? s->model->facts.draw_count : s->draw_count;
    adj_status status = prepare_shapes(&aids->shapes, s->model ? s->model->stamp : 0, most_draws)
                            ? ADJ_OK
                            : ADJ_ERROR_MEMORY;
    if (status == ADJ_OK && capped)
        status = add_caps(&aids->caps, &aids->shapes, frame, s->draw_count,
                          glm_vec3_distance((float *)s->low, (float *)s->high), draws);
    aids->surface_count = (uint32_t)draws->count;
    if (status == ADJ_OK && look->edges == ADJ_ON)
        status = add_edge_lines(&aids->lines, &aids->shapes,
                                &(edge_request){frame, s->draw_count, c, look->crease_deg,
                                                capped ? &aids->caps.outlines : NULL,
                                                s->model ? s->pose.sources : NULL},
                                draws);
    if (status == ADJ_OK && look->grid == ADJ_ON)
        status = add_grid(&aids->grid, s, look->grid_step, line_width(frame), draws);
    copy_draws(draws, frame->draws + s->draw_count, frame->draw_count - s->draw_count);
    frame->draws = draws->items;
    frame->draw_count = (uint32_t)draws->count;
    return status == ADJ_OK && draws->out_of_memory ? ADJ_ERROR_MEMORY : status;
}

void release_drawing_aids(drawing_aids *aids) {
    release_shapes(&aids->shapes);
    release_caps(&aids->caps);
    release_edge_lines(&aids->lines);
    adj_mesh_destroy(aids->grid.mesh);
    free(aids->draws.items);
}
