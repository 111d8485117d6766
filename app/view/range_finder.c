#include "range_finder.h"

#include <stdlib.h>

void point_to_world(const range_finder *r, const double point[3], vec3 out) {
    for (size_t k = 0; k < 3; k++) {
        double sum = 0;
        for (size_t i = 0; i < 3; i++)
            sum += r->to_model[4 * k + i] * (point[i] - r->to_model[12 + i]);
        out[k] = (float)sum;
    }
}

void point_to_model(const range_finder *r, const vec3 point, double out[3]) {
    const double *m = r->to_model;
    for (int k = 0; k < 3; k++)
        out[k] = m[k] * point[0] + m[4 + k] * point[1] + m[8 + k] * point[2] + m[12 + k];
}

bool start_range_finder(range_finder *r, picture *p, moment when) {
    static const adj_material solid = {.double_sided = true};
    adj_look drawn = p->settled.look;
    adj_frame composed = {.target = {.width = 1, .height = 1}};
    when.hurried = when.bare = when.omits_caps = true;
    when.lod_pixels = 1;
    bool is_composed = compose_scene(p, when, &composed, &(failure){0});
    p->settled.look = drawn;
    adj_draw *draws = is_composed ? calloc((size_t)composed.draw_count + 1, sizeof *draws) : NULL;
    if (!draws) return false;
    for (uint32_t i = 0; i < composed.draw_count; i++) {
        draws[i] = composed.draws[i];
        draws[i].material = &solid;
        draws[i].width_pixels = 1;
    }
    *r = (range_finder){adj_stage_renderer(p->composer),
                        {.draws = draws, composed.draw_count, .lod_pixels = composed.lod_pixels},
                        .draws = draws};
    adj_stage_to_model(p->composer, r->to_model);
    vec3 one, other;
    point_to_world(r, p->settled.low, one);
    point_to_world(r, p->settled.high, other);
    glm_vec3_minv(one, other, r->low);
    glm_vec3_maxv(one, other, r->high);
    return true;
}

void stop_range_finder(range_finder *r) { free(r->draws); }

void find_ranges(const range_finder *r, beam b, float *ranges) {
    adj_frame frame = r->frame;
    mat3 axes;
    glm_vec3_negate_to(b.ahead, axes[2]);
    glm_vec3_copy(b.ahead[1] == 0 ? GLM_YUP : GLM_ZUP, axes[1]);
    glm_vec3_cross(axes[1], axes[2], axes[0]);
    frame.camera = (adj_camera){{[15] = 1},
                                {2 / b.width, [5] = 2 / b.height, [10] = 1 / b.length, [14] = 1, 1},
                                .depth_range = ADJ_DEPTH_ONE_TO_ZERO};
    for (int row = 0; row < 3; row++) {
        for (int i = 0; i < 3; i++) frame.camera.view[4 * i + row] = axes[row][i];
        frame.camera.view[12 + row] = -glm_vec3_dot(axes[row], b.centre);
    }
    frame.target = (adj_target){.width = b.columns, .height = b.rows, .depth = ranges};
    bool is_drawn = adj_render(r->renderer, &frame) == ADJ_OK;
    for (uint32_t i = 0; i < b.columns * b.rows; i++)
        ranges[i] = is_drawn && ranges[i] > 0 ? (1 - ranges[i]) * b.length : INFINITY;
}
