/* Eberly, "Triangulation by Ear Clipping": from the rightmost hole on, each is joined by its
 * rightmost corner to a corner of the outline that it can see. No hole that is still apart can be
 * in the way. */
#include "polygons.h"

#include <stdlib.h>

typedef struct flat_point {
    double x, y;
} flat_point;

/* The two axes in which the outline is seen anticlockwise. */
typedef struct flattening {
    const vec3 *positions;
    int x, y;
} flattening;

typedef struct hole {
    const list *corners;
    size_t rightmost;
    double x;
} hole;

static flat_point point_of(flattening f, const list *loop, size_t index) {
    const float *p =
        f.positions[((const polygon_corner *)loop->items)[index % loop->count].indices[POSITION]];
    return (flat_point){p[f.x], p[f.y]};
}

static double turn_of(flat_point a, flat_point b, flat_point c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static double twice_area(flattening f, const list *loop) {
    double sum = 0;
    for (size_t i = 2; i < loop->count; i++)
        sum += turn_of(point_of(f, loop, 0), point_of(f, loop, i - 1), point_of(f, loop, i));
    return sum;
}

static flattening flatten(const vec3 *positions, const list *outline) {
    flattening best = {positions, 0, 1};
    for (int i = 1; i < 6; i++) {
        flattening other = {positions, i % 3, (i + 1 + i / 3) % 3};
        if (twice_area(other, outline) > twice_area(best, outline)) best = other;
    }
    return best;
}

/* An earlier cut leaves corners that come twice, and the point must lie within the angle of this
 * one. */
static bool can_see(flattening f, const list *outline, size_t index, flat_point from) {
    flat_point before = point_of(f, outline, index + outline->count - 1),
               to = point_of(f, outline, index), after = point_of(f, outline, index + 1);
    bool left_of_first = turn_of(before, to, from) > 0,
         left_of_second = turn_of(to, after, from) > 0;
    if (turn_of(before, to, after) > 0 ? !(left_of_first && left_of_second)
                                       : !(left_of_first || left_of_second))
        return false;
    for (size_t i = 0; i < outline->count; i++) {
        flat_point a = point_of(f, outline, i), b = point_of(f, outline, i + 1);
        if (turn_of(from, to, a) * turn_of(from, to, b) < 0 &&
            turn_of(a, b, from) * turn_of(a, b, to) < 0)
            return false;
    }
    return true;
}

static size_t nearest_seen(loader *l, flattening f, const list *outline, flat_point from) {
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < outline->count; i++) {
        flat_point p = point_of(f, outline, i);
        double squared = (p.x - from.x) * (p.x - from.x) + (p.y - from.y) * (p.y - from.y);
        if (p.x < from.x || !(squared < least)) continue;
        spend(l, outline->count / 8, 1); /* the time is held to the file's size, as memory is */
        if (!can_see(f, outline, i, from)) continue;
        least = squared;
        nearest = i;
    }
    return nearest;
}

/* The hole must go round the other way. */
static void splice(loader *l, flattening f, list *outline, hole h) {
    size_t at = nearest_seen(l, f, outline, point_of(f, h.corners, h.rightmost)),
           count = h.corners->count;
    size_t before = outline->count, step = twice_area(f, h.corners) < 0 ? 1 : count - 1;
    spend(l, before / 8, 1);
    for (size_t i = 0; i < count + 2; i++) append(l, outline, sizeof(polygon_corner));
    polygon_corner *corners = outline->items;
    for (size_t i = before; i-- > at;) corners[i + count + 2] = corners[i];
    for (size_t i = 0, next = h.rightmost; i <= count; i++, next = (next + step) % count)
        corners[at + 1 + i] = ((const polygon_corner *)h.corners->items)[next];
}

static int rightmost_first(const void *a, const void *b) {
    const hole *first = a, *second = b;
    return first->x != second->x
               ? (first->x < second->x ? 1 : -1)
               : (first->corners > second->corners) - (first->corners < second->corners);
}

void join_holes(loader *l, const vec3 *positions, list *outline, list *holes, size_t hole_count) {
    if (outline->count < 3 || !hole_count) return;
    flattening f = flatten(positions, outline);
    hole *sorted = allocate_temporary(l, hole_count, sizeof *sorted);
    for (size_t i = 0; i < hole_count; i++) {
        sorted[i] = (hole){&holes[i], 0, -INFINITY};
        for (size_t k = 0; k < holes[i].count; k++)
            if (point_of(f, &holes[i], k).x > sorted[i].x)
                sorted[i] = (hole){&holes[i], k, point_of(f, &holes[i], k).x};
    }
    qsort(sorted, hole_count, sizeof *sorted, rightmost_first);
    for (size_t i = 0; i < hole_count; i++)
        if (sorted[i].corners->count >= 3) splice(l, f, outline, sorted[i]);
}
