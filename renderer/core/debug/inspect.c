/* In: a triangle, as the vertex stage left it. Out: its part in the inspected pixel's story. */
#include "inspect.h"

#include "core/objects/texture.h"

#include <string.h>

void adj_begin_inspection(const pass *p, adj_inspection *out) {
    const adj_id nothing = {ADJ_NONE, ADJ_NONE};
    *out = (adj_inspection){out->x,
                            out->y,
                            nothing,
                            .depth = camera_depth(p, 0),
                            .triangle = out->triangle,
                            .details = out->details,
                            .texel = out->texel};
    if (out->texel) *out->texel = (adj_shown_texel){0};
    adj_pixel_details unwanted, *d = out->details ? out->details : &unwanted;
    if (out->details)
        *d = (adj_pixel_details){d->history, d->history_capacity,
                                 .sample_count = (uint32_t)p->samples};
    for (int sample = 0; sample < p->samples; sample++) {
        d->sample_positions[sample][0] =
            out->x + 0.5 + (double)sample_offset(p->samples, sample, 0) / SUBPIXELS;
        d->sample_positions[sample][1] =
            out->y + 0.5 + (double)sample_offset(p->samples, sample, 1) / SUBPIXELS;
        d->owners[sample] = nothing;
    }
    memcpy(out->sample, d->sample_positions[0], sizeof out->sample);
}

static void describe_vertices(const lone_triangle *t, double clip[3][4]) {
    const pass *p = t->pass;
    const screen_vertices *v = t->vertices;
    for (int i = 0; i < 3; i++) {
        uint32_t at = corner_vertex(t->corners, i);
        double w = v->clip[3][at], z = v->clip[2][at], far = camera_depth(p, 0);
        clip[i][0] = (double)v->clip[0][at] / (p->width * (SUBPIXELS / 2.0));
        clip[i][1] = (double)v->clip[1][at] / (p->height * (SUBPIXELS / -2.0));
        clip[i][2] = far * w + (camera_depth(p, 1) - far) * z;
        clip[i][3] = w;
    }
}

static void describe_edges(const lone_triangle *t, const exact_triangle *exact,
                           const exact_sample *s, adj_inspection *out) {
    int32_t half_width = t->pass->width * SUBPIXELS / 2,
            half_height = t->pass->height * SUBPIXELS / 2;
    double to_pixels[3];
    for (int i = 0; i < 3; i++)
        to_pixels[i] = 1 / (SUBPIXELS * (t->snapped[i].w ? fabs((double)t->snapped[i].w)
                                                         : t->snapped[i].scale));
    for (int i = 0; i < 3; i++) {
        edge e = exact->edges[i];
        double scale = to_pixels[(i + 1) % 3] * to_pixels[(i + 2) % 3];
        out->edges[i][0] = (double)e.a * SUBPIXELS * scale;
        out->edges[i][1] = (double)e.b * SUBPIXELS * scale;
        out->edges[i][2] = (double)edge_value(e, -half_width, -half_height) * scale;
        out->edge_values[i] = (double)s->values[i] * scale;
        out->on_edge[i] = s->values[i] == 0;
    }
}

/* Row i is the cross product of the two columns after i. */
static void find_adjugate(adj_pixel_details *d) {
    for (int i = 0; i < 3; i++) {
        int from = (i + 1) % 3, to = (i + 2) % 3;
        for (int k = 0; k < 3; k++)
            d->adjugate[i][k] = d->matrix[(k + 1) % 3][from] * d->matrix[(k + 2) % 3][to] -
                                d->matrix[(k + 2) % 3][from] * d->matrix[(k + 1) % 3][to];
    }
    for (int k = 0; k < 3; k++) d->determinant += d->adjugate[0][k] * d->matrix[k][0];
}

/* One row of a map's transform, for a point or with `offset` 0 for a step. */
static double map_coordinate(const adj_map *map, int row, const double uv[2], double offset) {
    const float *to = map->transform[row];
    bool identity = all_zero(map->transform[0], 3) && all_zero(map->transform[1], 3);
    return identity ? uv[row] : to[0] * uv[0] + to[1] * uv[1] + to[2] * offset;
}

/* A weight is e over the sum of the three, which is det / w. Its slope follows by the quotient
 * rule. */
static void describe_texture(const lone_triangle *t, const exact_sample *s, adj_pixel_details *d) {
    const adj_map *map = &t->draw->material->base_colour_map;
    uint32_t first = t->draw->mesh->layout.uv[map->uv_set & 1];
    channel *uvs = cluster_channels(t->draw->mesh, t->cluster) + first;
    d->has_uv = first != 0;
    if (first)
        for (int k = 0; k < 2; k++) d->uv[k] = adj_interpolate(t, s->weights, uvs[k]);
    if (!first || !map->texture) return;
    d->texture_size[0] = (uint32_t)map->texture->width[0];
    d->texture_size[1] = (uint32_t)map->texture->height[0];
    double longest = 1;
    for (int axis = 0; axis < 2; axis++) {
        double sum = d->adjugate[0][axis] + d->adjugate[1][axis] + d->adjugate[2][axis], slopes[3];
        for (int i = 0; i < 3; i++)
            slopes[i] = (d->adjugate[i][axis] - s->weights[i] * sum) * s->w / d->determinant;
        const double step[2] = {adj_interpolate(t, slopes, uvs[0]),
                                adj_interpolate(t, slopes, uvs[1])};
        double *side = d->footprint[axis];
        for (int k = 0; k < 2; k++) side[k] = map_coordinate(map, k, step, 0) * d->texture_size[k];
        d->texel[axis] = map_coordinate(map, axis, d->uv, 1) * d->texture_size[axis];
        longest = max_d(longest, sqrt(side[0] * side[0] + side[1] * side[1]));
    }
    if (t->pass->what_if != ADJ_WHAT_IF_NO_MIPMAPS)
        d->mip_level = min_d(log2(longest), map->texture->last_level);
}

static void find_in_world(const lone_triangle *t, const double weights[3], double out[3]) {
    double position[4];
    adj_position_at(t, weights, position);
    matrix model = adj_matrix_from(t->draw->source->transform);
    for (int k = 0; k < 3; k++) out[k] = dot3d(model.m[k], position) / position[3] + model.m[k][3];
}

static void describe_surface_point(const lone_triangle *t, const exact_sample *s,
                                   adj_pixel_details *d) {
    find_in_world(t, s->weights, d->position);
    for (int i = 0; i < 3; i++) find_in_world(t, (double[]){i == 0, i == 1, i == 2}, d->corners[i]);
    memcpy(d->edge_passes, s->passes, sizeof d->edge_passes);
    describe_texture(t, s, d);
}

void adj_inspect_triangle(const lone_triangle *t, adj_inspection *out) {
    exact_triangle exact;
    adj_pixel_details *details = out->details;
    out->id = t->id;
    describe_vertices(t, out->clip);
    if (details) adj_vertex_matrix(t, details->matrix);
    if (details) find_adjugate(details);
    if (!adj_triangle_setup(t->snapped, &exact)) {
        if (details) details->determinant = 0;
        return;
    }
    exact_sample s = adj_test_sample(t, &exact, (int32_t)out->x, (int32_t)out->y, 0);
    out->front_facing = exact.anticlockwise != t->draw->mirrored;
    describe_edges(t, &exact, &s, out);
    memcpy(out->barycentric, s.weights, sizeof out->barycentric);
    out->depth = camera_depth(t->pass, s.depth);
    out->w = s.w;
    if (details) describe_surface_point(t, &s, details);
}
