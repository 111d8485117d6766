/* Lambert shading: one fixed light, and a quarter of the colour where it does not reach. */
#ifndef SHADE_LAMBERT_H
#define SHADE_LAMBERT_H

#include "core/state/vectors.h"

#define LAMBERT_AMBIENT 0.25f

/* The light is along (1, 2, 1). This is the share of the colour that it adds, for a normal of unit
 * length, and is negative on the side that faces away. */
INLINE vf lambert_slope(v3 normal) {
    return ((normal.x + normal.z) + (normal.y + normal.y)) * ((1 - LAMBERT_AMBIENT) * 0.40824829f);
}

/* From that, and the square of the normal's length. */
INLINE vf lambert_light(vf slope, vf squared_length) {
    return LAMBERT_AMBIENT + vf_max(slope / vf_sqrt(squared_length + 1e-36f), vf_splat(0));
}

#endif
