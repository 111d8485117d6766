#include "instances.h"

#include "surfaces.h"

#include <stdlib.h>

adj_status find_instances(const subject *s, const adj_picture *out, adj_error *error) {
    uint32_t *owners = calloc((size_t)s->draw_count + 1, sizeof *owners), known = 0;
    if (!owners) return pass_on(error, ADJ_ERROR_MEMORY);
    for (uint32_t k = 0; k < instance_count(s); k++)
        for (uint32_t i = 0; i < instance_pose(s, k)->draw_count; i++) owners[known++] = k;
    for (size_t i = 0; i < (size_t)out->width * out->height; i++)
        out->instances[i] = out->ids[i].draw < known ? owners[out->ids[i].draw] : ADJ_NONE;
    free(owners);
    return ADJ_OK;
}

adj_status draw_amodal_masks(adj_renderer *renderer, const subject *s, const adj_frame *frame,
                             const adj_picture *out) {
    size_t count = (size_t)out->width * out->height;
    adj_picture alone = {out->width, out->height, .ids = calloc(count, sizeof(adj_id))};
    if (!alone.ids) return pass_on(frame->error, ADJ_ERROR_MEMORY);
    adj_frame one = *frame;
    adj_status status = ADJ_OK;
    for (uint32_t k = 0; k < instance_count(s) && status == ADJ_OK; k++) {
        one.draws = instance_pose(s, k)->draws;
        one.draw_count = instance_pose(s, k)->draw_count;
        status = draw_surfaces_alone(renderer, one, (lens){0}, &alone);
        for (size_t i = 0; i < count; i++)
            out->amodal_masks[k * count + i] = alone.ids[i].draw != ADJ_NONE;
    }
    free(alone.ids);
    return status;
}
