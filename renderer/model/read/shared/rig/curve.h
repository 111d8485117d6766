/* One number over time. */
#ifndef READ_RIG_CURVE_H
#define READ_RIG_CURVE_H

#include "model/scene/scene.h"

typedef struct curve_key {
    double time_s, value;
    interpolation onwards; /* to the next key; a spline is Bézier's */
    double controls[2][2]; /* of that spline: each a time and a value */
} curve_key;

typedef struct curve {
    const curve_key *keys; /* in order of time */
    size_t count;
} curve;

/* It is level before its first key and after its last. With no keys it is `otherwise`. */
double curve_at(curve c, double time_s, double otherwise);

/* Whether it ever leaves that value. */
bool departs_from(curve c, double value);

#endif
