/* One number over time. */
#ifndef READ_RIG_CURVE_H
#define READ_RIG_CURVE_H

#include "model/scene/scene.h"

typedef struct curve_key {
    double time_s, value;
    interpolation onwards; /* to the next key; a spline is Bézier's */
    bool steps_early;      /* a step takes the next value at once */
    double controls[2][2]; /* of that spline: each a time and a value */
} curve_key;

/* What a curve does beyond its keys. */
typedef enum extrapolation {
    HOLDS,
    KEEPS_SLOPE,
    REPEATS,
    REPEATS_MIRRORED,
    REPEATS_ONWARDS /* each cycle starts at the value where the last one ended */
} extrapolation;

typedef struct curve_end {
    extrapolation kind;
    double cycles; /* after which it holds; may be infinite */
} curve_end;

typedef struct curve {
    const curve_key *keys; /* in order of time */
    size_t count;
    curve_end before, after;
} curve;

/* With no keys it is `otherwise`. */
double curve_at(curve c, double time_s, double otherwise);

static inline double period_s(curve c) { return c.keys[c.count - 1].time_s - c.keys[0].time_s; }

/* Whether it ever leaves that value. */
bool departs_from(curve c, double value);

#endif
