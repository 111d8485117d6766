#include "exact_sample.h"

double adj_interpolate(const lone_triangle *t, const double weights[3], const channel values) {
    double sum = 0;
    for (int i = 0; i < 3; i++) sum += weights[i] * values[corner_vertex(t->corners, i)];
    return sum;
}

void adj_position_at(const lone_triangle *t, const double weights[3], double position[4]) {
    channel *positions = cluster_geometry(t->draw, t->cluster);
    for (int k = 0; k < 4; k++)
        position[k] =
            k < 3 || t->draw->mesh->homogeneous ? adj_interpolate(t, weights, positions[k]) : 1;
}

exact_sample adj_test_sample(const lone_triangle *t, const exact_triangle *edges, int32_t x,
                             int32_t y, int sample) {
    const pass *p = t->pass;
    int32_t across = pixel_centre(x, p->width) + sample_offset(p->samples, sample, 0);
    int32_t down = pixel_centre(y, p->height) + sample_offset(p->samples, sample, 1);
    exact_sample s = {.inside = true};
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        s.values[i] = edge_value(edges->edges[i], across, down);
        s.passes[i] = s.values[i] >= tie_bias(p, edge_owns_ties(edges->edges[i]));
        s.inside &= s.passes[i];
        s.weights[i] = (double)s.values[i] * t->snapped[i].scale;
        sum += s.weights[i];
    }
    for (int i = 0; i < 3; i++) s.weights[i] /= sum;
    s.w = adj_interpolate(t, s.weights, t->vertices->clip[3]);
    s.depth = adj_interpolate(t, s.weights, t->vertices->clip[2]) / s.w;
    return s;
}

void adj_vertex_matrix(const lone_triangle *t, double columns[3][3]) {
    for (int i = 0; i < 3; i++) {
        snapped_vertex v = t->snapped[i];
        columns[0][i] = ((double)v.x / SUBPIXELS + (double)v.w * t->pass->width / 2) / v.scale;
        columns[1][i] = ((double)v.y / SUBPIXELS + (double)v.w * t->pass->height / 2) / v.scale;
        columns[2][i] = (double)v.w / v.scale;
    }
}
