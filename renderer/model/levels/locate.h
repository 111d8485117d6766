/* In: a region, and its simplified triangles. Out: where the middles of the fine triangles lie on
 * those. These places are the *samples* from which the coarse triangles get their attributes. */
#ifndef LEVELS_LOCATE_H
#define LEVELS_LOCATE_H

#include "simplify.h"

typedef struct sample {
    uint32_t fine, triangle; /* the second is the coarse one */
    vec3 weights;
} sample;

/* In the region's units. */
typedef struct coarse_face {
    vec3 origin, normal;
    vec3 gradients[2];   /* of the weights of its second and third corners */
    vec3 heights;        /* of each corner above the opposite side */
    float area;          /* twice over */
    uint32_t stands_for; /* the fine triangle that lies nearest to its middle */
    float centrality;    /* of that: its least weight */
} coarse_face;

typedef struct correspondence {
    sample samples[REGION_TRIANGLES];
    uint32_t sample_count;
    coarse_face faces[REGION_TRIANGLES];
    /* The corners at point i are fans[fan_starts[i]] up to fans[fan_starts[i + 1]]. Each is three
     * times its coarse triangle, plus its place in that. */
    uint32_t fan_starts[REGION_WEDGES + 2], fans[3 * REGION_TRIANGLES];
} correspondence;

/* False if much of the surface has vanished, as the loose specks of a haze would. */
bool locate_samples(const region *r, const simplified *s, correspondence *out);

#endif
