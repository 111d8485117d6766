/* The dark lines on a subject's outlines, borders, creases and cuts. */
#ifndef STAGE_EDGE_LINES_H
#define STAGE_EDGE_LINES_H

#include "camera.h"
#include "model/scene/pose.h"
#include "shapes.h"

/* Those that change with the view. The mesh is kept, and only its positions change. */
typedef struct edge_lines {
    array segments;
    adj_mesh *mesh;
    size_t mesh_segments;
} edge_lines;

typedef struct edge_request {
    const adj_frame *frame;
    uint32_t draw_count; /* of the frame's, that get lines */
    camera camera;
    double crease_deg;
    const array *cuts;          /* segments to draw too; may be NULL */
    const draw_source *sources; /* of the draws, if they are of one model */
} edge_request;

adj_status add_edge_lines(edge_lines *lines, shape_table *shapes, const edge_request *r,
                          array *draws);
void release_edge_lines(edge_lines *lines);

/* Of lines in a picture that high, in pixels. */
float line_width(const adj_frame *frame);

#endif
