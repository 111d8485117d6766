/* One triangle of a pass on its own, in exact integers and doubles, for the hooks. */
#ifndef DEBUG_EXACT_SAMPLE_H
#define DEBUG_EXACT_SAMPLE_H

#include "core/raster/far.h"

typedef struct lone_triangle {
    const pass *pass;
    const prepared_draw *draw;
    adj_id id;
    uint32_t cluster, corners;
    const screen_vertices *vertices;
    snapped_vertex snapped[3];
} lone_triangle;

/* A triangle at one sample, whether or not it covers it. */
typedef struct exact_sample {
    int128 values[3]; /* of the edges, positive inside */
    bool passes[3], inside;
    double weights[3]; /* barycentric */
    double depth, w;
} exact_sample;

/* `edges` are the triangle's own. */
exact_sample adj_test_sample(const lone_triangle *t, const exact_triangle *edges, int32_t x,
                             int32_t y, int sample);

/* A value that each of the cluster's vertices has, at the sample. */
double adj_interpolate(const lone_triangle *t, const double weights[3], const channel values);

/* In the mesh's own space. */
void adj_position_at(const lone_triangle *t, const double weights[3], double position[4]);

/* As in adj_pixel_details. */
void adj_vertex_matrix(const lone_triangle *t, double columns[3][3]);

#endif
