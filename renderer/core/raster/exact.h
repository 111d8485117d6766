/* Homogeneous rasterization in exact integers (Olano and Greer, "Triangle Scan Conversion using 2D
 * Homogeneous Coordinates", 1997). This is the definition that the vector kernels must match, and
 * their fallback for triangles too large for 32-bit lanes.
 *
 * Positions are in subpixels from the centre of the screen, with y down. */
#ifndef ADJ_RASTER_EXACT_H
#define ADJ_RASTER_EXACT_H

#include "core/state/screen.h"

__extension__ typedef __int128 int128;

/* The screen point (x, y, w) times a positive `scale`, which does not change what is covered. */
typedef struct snapped_vertex {
    int64_t x, y, w;
    double scale;
} snapped_vertex;

/* a x + b y + c, positive on the inside. */
typedef struct edge {
    int128 a, b, c;
} edge;

typedef struct exact_triangle {
    edge edges[3]; /* each opposite the vertex of the same index */
    int128 determinant;
    bool anticlockwise;
} exact_triangle;

/* Depends on this vertex alone, so neighbouring triangles agree. False if it is not finite. */
bool adj_snap(float x_subpixels, float y_subpixels, float w, snapped_vertex *out);

/* False if the triangle has no area, or is seen edge on. */
bool adj_triangle_setup(const snapped_vertex v[3], exact_triangle *out);

static inline int128 edge_value(edge e, int64_t x, int64_t y) { return e.a * x + e.b * y + e.c; }

/* A sample exactly on an edge belongs to the triangle to its right, or below it if it is level. */
static inline bool edge_owns_ties(edge e) { return e.a > 0 || (e.a == 0 && e.b > 0); }

#endif
