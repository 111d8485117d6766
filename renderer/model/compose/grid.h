/* A grid on the floor, in round units of the model's own, with its axes. */
#ifndef STAGE_GRID_H
#define STAGE_GRID_H

#include "model/base/array.h"
#include "subject.h"

/* Where it is, in world space. */
typedef struct grid_layout {
    double step, radius, centre[3];
    double zero[3];   /* the model's origin */
    uint64_t axes[3]; /* the model's axis along each of the world's */
} grid_layout;

typedef struct grid {
    adj_mesh *mesh;
    grid_layout layout;
} grid;

/* 1, 2 or 5 times a power of ten. */
double choose_grid_step(const subject *s);

adj_status add_grid(grid *g, const subject *s, double step, float width_pixels, array *draws);

#endif
