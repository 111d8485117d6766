/* In: a region. Out: about a quarter of its triangles, which use only its own points and keep the
 * border that it shares. meshoptimizer collapses the edges, by Garland and Heckbert's quadrics
 * (1997). */
#ifndef LEVELS_SIMPLIFY_H
#define LEVELS_SIMPLIFY_H

#include "region.h"
#include "sharing.h"

typedef struct simplified {
    uint32_t corners[REGION_TRIANGLES][3]; /* the region's wedges */
    uint32_t triangle_count;
    bool crosses_seams; /* it then has just the first wedge of each point */
    float error;        /* in the mesh's units */
} simplified;

/* False if too few triangles could go for that to be worth keeping. */
bool simplify_region(const region *r, const sharing_table *sharing, simplified *out);

#endif
