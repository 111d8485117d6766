/* In: a region's simplified triangles, and their samples. Out: the attributes of their corners.
 *
 * A smooth surface is best served by the attributes that its remaining vertices already have. A
 * rough or mottled one needs the means of what it stands for, as a mipmap does. Both are tried. */
#ifndef LEVELS_RESAMPLE_H
#define LEVELS_RESAMPLE_H

#include "attribute_error.h"

/* What the samples add up to at one corner, each by its area and its weight there. */
typedef struct corner_sum {
    vec3 normal;
    float colour[4], weight;
} corner_sum;

typedef struct resampling {
    dressed_triangle *best; /* the result: one of the three below */
    float error;            /* of that, in the region's units */
    dressed_triangle as_kept[REGION_TRIANGLES], smooth[REGION_TRIANGLES], creased[REGION_TRIANGLES];
    corner_sum sums[3 * REGION_TRIANGLES];
    vec3 mean_normals[REGION_TRIANGLES];
} resampling;

void resample_attributes(const region *r, const simplified *s, const correspondence *c,
                         resampling *out);

#endif
