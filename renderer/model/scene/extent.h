/* Boxes in model space. */
#ifndef MODEL_SCENE_EXTENT_H
#define MODEL_SCENE_EXTENT_H

#include "pose.h"

#include <float.h>

static inline extent no_extent(void) {
    return (extent){.low = {DBL_MAX, DBL_MAX, DBL_MAX}, .high = {-DBL_MAX, -DBL_MAX, -DBL_MAX}};
}

static inline bool is_empty(const extent *e) { return e->low[0] > e->high[0]; }

static inline double side_of(const extent *e, int axis) { return e->high[axis] - e->low[axis]; }

/* 0 if it is empty. */
static inline double longest_side(const extent *e) {
    return is_empty(e) ? 0 : fmax(fmax(side_of(e, 0), side_of(e, 1)), side_of(e, 2));
}

static inline bool is_within(const extent *e, const double point[3]) {
    for (int k = 0; k < 3; k++)
        if (!(point[k] >= e->low[k] && point[k] <= e->high[k])) return false;
    return true;
}

static inline void widen_box(extent *e, const double point[3]) {
    for (int k = 0; k < 3; k++) {
        if (point[k] < e->low[k]) e->low[k] = point[k];
        if (point[k] > e->high[k]) e->high[k] = point[k];
    }
}

/* One of the eight corners of a rigid part's own box, where the pose puts it. */
static inline void place_corner(const pose *now, const node *n, const part *p, int i,
                                double out[3]) {
    place_in_part(now, n, p,
                  (vec3){(i & 1 ? p->high : p->low)[0], (i & 2 ? p->high : p->low)[1],
                         (i & 4 ? p->high : p->low)[2]},
                  out);
}

static inline void include_part(extent *e, const pose *now, const node *n, const part *p) {
    if (p->low[0] > p->high[0]) return;
    for (int i = 0; i < 8; i++) {
        double corner[3];
        place_corner(now, n, p, i, corner);
        if (fabs(corner[0]) + fabs(corner[1]) + fabs(corner[2]) < FLT_MAX) widen_box(e, corner);
    }
}

#endif
