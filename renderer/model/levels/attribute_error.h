/* How wrong a coarse surface's normals, colours and texture coordinates are, as a length.
 *
 * The simplifier sees only positions, so it would make two triangles of a painted wall. A wrong
 * attribute stops showing once its triangle is a few pixels wide, and a nearly right one shows only
 * on a very large triangle. So its error is the triangle's size, times a share that grows with how
 * wrong it is. */
#ifndef LEVELS_ATTRIBUTE_ERROR_H
#define LEVELS_ATTRIBUTE_ERROR_H

#include "locate.h"

/* The three corners of a coarse triangle. */
typedef wedge dressed_triangle[3];

/* In the region's units. */
float attribute_error(const region *r, const correspondence *c, dressed_triangle *triangles,
                      uint32_t count);

/* The mean of a fine triangle's three. */
static inline void mean_colour(const region *r, uint32_t triangle, float out[4]) {
    const uint32_t *w = r->corners[triangle];
    for (int k = 0; k < 4; k++)
        out[k] = (r->wedges[w[0]].vertex.colour[k] + r->wedges[w[1]].vertex.colour[k] +
                  r->wedges[w[2]].vertex.colour[k]) *
                 (1.0f / 3);
}

#endif
