/* In: the triangle that won a pixel, as the vertex stage left it. Out: that pixel's story. */
#include "inspect.h"

#include "core/raster/far.h"

void adj_inspect_triangle(const pass *p, const prepared_draw *d, const screen_vertices *v,
                          uint32_t corners, adj_inspection *out) {
    snapped_vertex snapped[3];
    exact_triangle t;
    if (!adj_exact_triangle(d, v, corners, snapped, &t)) return;
    int32_t half_width = p->width * SUBPIXELS / 2, half_height = p->height * SUBPIXELS / 2;
    int32_t x = pixel_centre((int32_t)out->x, p->width) + sample_offset(p->samples, 0, 0);
    int32_t y = pixel_centre((int32_t)out->y, p->height) + sample_offset(p->samples, 0, 1);
    out->front_facing = t.anticlockwise != d->mirrored;

    double sum = 0, to_pixels[3];
    for (int i = 0; i < 3; i++) {
        uint32_t at = corner_vertex(corners, i);
        double w = v->clip[3][at], z = v->clip[2][at], far = camera_depth(p, 0);
        out->clip[i][0] = (double)v->clip[0][at] / half_width;
        out->clip[i][1] = (double)v->clip[1][at] / -half_height;
        out->clip[i][2] = far * w + (camera_depth(p, 1) - far) * z;
        out->clip[i][3] = w;
        double size = snapped[i].w ? (double)snapped[i].w : snapped[i].scale;
        to_pixels[i] = 1 / (SUBPIXELS * (size < 0 ? -size : size));
    }
    for (int i = 0; i < 3; i++) {
        edge e = t.edges[i];
        int128 value = edge_value(e, x, y);
        double scale = to_pixels[(i + 1) % 3] * to_pixels[(i + 2) % 3];
        out->edges[i][0] = (double)e.a * SUBPIXELS * scale;
        out->edges[i][1] = (double)e.b * SUBPIXELS * scale;
        out->edges[i][2] = (double)edge_value(e, -half_width, -half_height) * scale;
        out->edge_values[i] = (double)value * scale;
        out->on_edge[i] = value == 0;
        out->barycentric[i] = (double)value * snapped[i].scale;
        sum += out->barycentric[i];
    }
    for (int i = 0; i < 3; i++) {
        out->barycentric[i] /= sum;
        out->w += out->barycentric[i] * out->clip[i][3];
    }
}
