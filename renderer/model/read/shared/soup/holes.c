/* Eberly, "Triangulation by Ear Clipping": from the rightmost hole on, each is joined by its
 * rightmost corner to a corner of the outline that it can see. No hole that is still apart can be
 * in the way. */
#include "polygons.h"

#include <stdlib.h>
#include <string.h>

/* Each hole takes a few steps for every corner of the outline. This many take a few seconds. */
#define BASE_STEPS 2000000000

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

/* The outline as it grows, with a point for each corner. */
typedef struct joining {
    loader *loader;
    flattening flattening;
    list *corners;
    flat_point *points;
    double steps_left;
} joining;

/* An earlier cut leaves corners that come twice, and the point must lie within the angle of this
 * one. */
static bool opens_towards(const flat_point *points, size_t count, size_t index, flat_point from) {
    flat_point before = points[index ? index - 1 : count - 1], to = points[index],
               after = points[index + 1 < count ? index + 1 : 0];
    bool left_of_first = turn_of(before, to, from) > 0,
         left_of_second = turn_of(to, after, from) > 0;
    return turn_of(before, to, after) > 0 ? left_of_first && left_of_second
                                          : left_of_first || left_of_second;
}

static bool crosses_outline(const flat_point *points, size_t count, flat_point from,
                            flat_point to) {
    flat_point a = points[count - 1];
    for (size_t i = 0; i < count; a = points[i++]) {
        flat_point b = points[i];
        if ((a.y > from.y && a.y > to.y && b.y > from.y && b.y > to.y) ||
            (a.y < from.y && a.y < to.y && b.y < from.y && b.y < to.y))
            continue;
        if (turn_of(from, to, a) * turn_of(from, to, b) < 0 &&
            turn_of(a, b, from) * turn_of(a, b, to) < 0)
            return true;
    }
    return false;
}

/* Corners are tried from the nearest on, and the first nearly always serves. */
static size_t nearest_seen(joining *j, flat_point from) {
    size_t count = j->corners->count, tried = 0;
    for (double tried_squared = -1;;) {
        size_t nearest = 0;
        double least = INFINITY;
        for (size_t i = 0; i < count; i++) {
            flat_point p = j->points[i];
            double squared = (p.x - from.x) * (p.x - from.x) + (p.y - from.y) * (p.y - from.y);
            if (!(squared < least) || p.x < from.x || squared < tried_squared ||
                (squared == tried_squared && i <= tried) ||
                !opens_towards(j->points, count, i, from))
                continue;
            least = squared;
            nearest = i;
        }
        j->steps_left -= 2 * (double)count;
        if (j->steps_left < 0)
            refuse(j->loader,
                   "a polygon has too many holes to cut into triangles; --limits allows more time");
        if (least == INFINITY || !crosses_outline(j->points, count, from, j->points[nearest]))
            return nearest;
        tried = nearest;
        tried_squared = least;
    }
}

/* The hole must go round the other way. */
static void splice(joining *j, hole h) {
    flattening f = j->flattening;
    size_t at = nearest_seen(j, point_of(f, h.corners, h.rightmost)), count = h.corners->count;
    size_t later = j->corners->count - at, step = twice_area(f, h.corners) < 0 ? 1 : count - 1;
    for (size_t i = 0; i < count + 2; i++) append(j->loader, j->corners, sizeof(polygon_corner));
    polygon_corner *corners = j->corners->items;
    memmove(corners + at + count + 2, corners + at, later * sizeof *corners);
    memmove(j->points + at + count + 2, j->points + at, later * sizeof *j->points);
    for (size_t i = 0, next = h.rightmost; i <= count; i++, next = (next + step) % count) {
        corners[at + 1 + i] = ((const polygon_corner *)h.corners->items)[next];
        j->points[at + 1 + i] = point_of(f, h.corners, next);
    }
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
    size_t total = outline->count;
    for (size_t i = 0; i < hole_count; i++) {
        total += holes[i].count + 2;
        sorted[i] = (hole){&holes[i], 0, -INFINITY};
        for (size_t k = 0; k < holes[i].count; k++)
            if (point_of(f, &holes[i], k).x > sorted[i].x)
                sorted[i] = (hole){&holes[i], k, point_of(f, &holes[i], k).x};
    }
    qsort(sorted, hole_count, sizeof *sorted, rightmost_first);
    joining j = {l, f, outline, allocate_temporary(l, total, sizeof(flat_point)),
                 (double)scaled_limit(l, BASE_STEPS)};
    for (size_t i = 0; i < outline->count; i++) j.points[i] = point_of(f, outline, i);
    for (size_t i = 0; i < hole_count; i++) {
        stop_if_cancelled(l);
        if (sorted[i].corners->count >= 3) splice(&j, sorted[i]);
    }
}
