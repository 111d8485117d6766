#include "primitives.h"

#include "model/compose/shapes.h"

#include <stdlib.h>
#include <string.h>

void move_point(const motion *m, const double point[3], double out[3]) {
    for (int k = 0; k < 3; k++) out[k] = dot_doubles(m->rows[k], point) + m->rows[k][3];
}

motion draw_to_eye(const adj_camera *c, const adj_draw *d) {
    static const float identity[16] = {1, [5] = 1, [10] = 1, [15] = 1};
    const float *model = d->transform[15] != 0 ? d->transform : identity;
    motion m = {{{0}}};
    for (size_t i = 0; i < 12; i++)
        for (size_t k = 0; k < 4; k++)
            m.rows[i / 4][i % 4] += (double)c->view[4 * k + i / 4] * model[4 * (i % 4) + k];
    return m;
}

motion invert_motion(const motion *m) {
    double columns[3][3];
    for (int k = 0; k < 3; k++)
        cross_doubles(m->rows[(k + 1) % 3], m->rows[(k + 2) % 3], columns[k]);
    double determinant = dot_doubles(m->rows[0], columns[0]);
    motion inverse = {{{0}}};
    for (int i = 0; i < 9; i++) {
        inverse.rows[i / 3][i % 3] = columns[i % 3][i / 3] / determinant;
        inverse.rows[i / 3][3] -= inverse.rows[i / 3][i % 3] * m->rows[i % 3][3];
    }
    return inverse;
}

void release_primitives(primitives *p) {
    free(p->positions);
    free(p->indices);
    *p = (primitives){0};
}

bool read_primitives(const adj_draw *d, primitives *out) {
    if (d->mesh == out->still_mesh && !is_deformed(d)) return true;
    release_primitives(out);
    out->facts = adj_mesh_describe(d->mesh);
    out->positions = calloc((size_t)out->facts.given_vertices + 1, sizeof *out->positions);
    out->indices =
        calloc((size_t)out->facts.primitives * out->facts.corners + 1, sizeof *out->indices);
    if (!out->positions || !out->indices) return false;
    if (adj_mesh_read_as_given(d, (float *)out->positions, out->indices) != ADJ_OK)
        out->facts.primitives = 0;
    out->still_mesh = is_deformed(d) ? NULL : d->mesh;
    return true;
}

void find_corners(const primitives *p, uint32_t id, double out[3][3]) {
    size_t count = p->facts.corners;
    for (size_t i = 0; i < 3; i++) {
        const float *vertex = p->positions[p->indices[id * count + (i < count ? i : count - 1)]];
        for (int k = 0; k < 3; k++) out[i][k] = vertex[k];
    }
}

void weigh_corners(const double corners[3][3], const double point[3], double weights[3]) {
    double sides[2][3], offset[3], normal[3], part[3];
    for (int k = 0; k < 3; k++) {
        for (int i = 0; i < 2; i++) sides[i][k] = corners[1 + i][k] - corners[0][k];
        offset[k] = point[k] - corners[0][k];
    }
    cross_doubles(sides[0], sides[1], normal);
    double area = dot_doubles(normal, normal), length = dot_doubles(sides[0], sides[0]);
    weights[1] = length > 0 ? dot_doubles(offset, sides[0]) / length : 0;
    weights[2] = 0;
    if (area > 0) {
        for (int i = 0; i < 2; i++) {
            cross_doubles(i ? sides[0] : offset, i ? offset : sides[1], part);
            weights[1 + i] = dot_doubles(part, normal) / area;
        }
    }
    weights[0] = 1 - weights[1] - weights[2];
}

pixel_lists list_pixels(const adj_picture *picture, uint32_t draw_count) {
    uint32_t count = picture->width * picture->height;
    uint32_t *first = calloc((size_t)draw_count + count, sizeof *first);
    if (!first) return (pixel_lists){0};
    pixel_lists lists = {first, first + draw_count};
    memset(first, 0xff, draw_count * sizeof *first);
    for (uint32_t i = count; i-- > 0;) {
        uint32_t draw = picture->ids[i].draw;
        if (draw >= draw_count) continue;
        lists.next[i] = first[draw];
        first[draw] = i;
    }
    return lists;
}
