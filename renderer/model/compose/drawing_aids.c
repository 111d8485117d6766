#include "drawing_aids.h"

#include <stdlib.h>
#include <string.h>

static void copy_draws(array *to, const adj_draw *from, size_t count) {
    void *room = count ? extend_array(to, count, sizeof *from) : NULL;
    if (room) memcpy(room, from, count * sizeof *from);
}

static size_t count_highlights(const subject *s) {
    size_t count = 0;
    for (uint32_t k = 0; k < instance_count(s); k++) {
        const pose *own = instance_pose(s, k);
        for (uint32_t i = 0; i < own->draw_count; i++) count += own->sources[i].is_highlighted;
    }
    return count;
}

/* The glow shows it even in the dark, and is as bright at any exposure. */
static adj_material highlighted(const adj_material *usual, float exposure) {
    static const float tint[3] = {1, 0.42f, 0.08f}, glow = 0.22f;
    adj_material m = *usual;
    bool is_white = glm_vec4_eq(m.base_colour, 0);
    for (int k = 0; k < 3; k++) {
        m.base_colour[k] = tint[k] * (0.3f + 0.7f * (is_white ? 1 : m.base_colour[k]));
        m.emissive[k] = glow * tint[k] / exposure;
    }
    if (is_white) m.base_colour[3] = 1;
    m.emissive_map = (adj_map){0};
    return m;
}

static bool add_highlights(drawing_aids *aids, const subject *s, size_t count, float exposure) {
    aids->highlights.count = 0;
    adj_material *room = extend_array(&aids->highlights, count, sizeof *room);
    adj_draw *draws = aids->draws.items;
    if (!room || aids->draws.out_of_memory) return false;
    for (uint32_t i = 0; i < s->draw_count; i++) {
        if (!source_of_draw(s, i, NULL)->is_highlighted) continue;
        *room = highlighted(draws[i].material, exposure);
        draws[i].material = room++;
    }
    return true;
}

bool prepare_shapes_of(drawing_aids *aids, const subject *s) {
    return prepare_shapes(&aids->shapes, s->model ? s->model->stamp : 0,
                          s->model ? s->model->facts.draw_count : s->draw_count);
}

adj_status add_drawing_aids(drawing_aids *aids, const adj_look *look, const subject *s, camera c,
                            adj_frame *frame) {
    bool capped = look->caps == ADJ_ON && frame->clip_plane_count;
    aids->surface_count = s->draw_count;
    size_t highlights = count_highlights(s);
    if (!highlights && !capped && look->edges != ADJ_ON && look->grid != ADJ_ON) return ADJ_OK;
    array *draws = &aids->draws;
    draws->count = 0;
    draws->out_of_memory = false;
    copy_draws(draws, frame->draws, s->draw_count);
    bool has_room = prepare_shapes_of(aids, s) &&
                    (!highlights || add_highlights(aids, s, highlights, frame->exposure));
    adj_status status = has_room ? ADJ_OK : ADJ_ERROR_MEMORY;
    if (status == ADJ_OK && capped) status = add_caps(&aids->caps, &aids->shapes, frame, s, draws);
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
    free(aids->highlights.items);
}
