/* Ear clipping (Meisters, 1975), in the plane that the polygon faces most squarely. */
#include "model/read/shared/containers.h"
#include "repairs.h"

#include <stdlib.h>

/* The time is cubic at worst, and usually under twice the square of the corners. So each polygon
 * gets that many steps, up to a size, and all of them share some more. */
enum { BASE_STEPS = 100000000, MOST_STEPS_A_CORNER = 10000 };

typedef struct outline_point {
    double x, y;
    uint32_t indices[ATTRIBUTES], previous, next;
    bool is_clipped;
} outline_point;

/* An ear is tested only against the points that lie within its range of x. */
typedef struct outline {
    outline_point *points, **by_x;
    uint32_t count;
    int64_t steps_left;
} outline;

static size_t fan_corner(size_t first, size_t i) {
    return i < 3 ? 3 * first + i : 3 * (first + i - 2) + 2;
}

static double turn(const outline_point *a, const outline_point *b, const outline_point *c) {
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

/* Lays it flat and anticlockwise. */
static void trace_outline(const soup *s, size_t first, uint32_t count, outline_point *points) {
    double normal[3] = {0};
    const float *origin = corner_position(s, 3 * first);
    for (size_t t = first; t < first + count - 2; t++) {
        const float *b = corner_position(s, 3 * t + 1), *c = corner_position(s, 3 * t + 2);
        for (int k = 0, u = 1, v = 2; k < 3; u = v, v = k++)
            normal[k] += (double)(b[u] - origin[u]) * (c[v] - origin[v]) -
                         (double)(b[v] - origin[v]) * (c[u] - origin[u]);
    }
    int axis = fabs(normal[1]) > fabs(normal[0]);
    if (fabs(normal[2]) > fabs(normal[axis])) axis = 2;
    for (uint32_t i = 0; i < count; i++) {
        const float *p = corner_position(s, fan_corner(first, i));
        points[i] = (outline_point){
            p[(axis + 1) % 3], normal[axis] < 0 ? -p[(axis + 2) % 3] : p[(axis + 2) % 3],
            .previous = i ? i - 1 : count - 1, .next = i + 1 < count ? i + 1 : 0};
        for (attribute a = 0; a < ATTRIBUTES; a++)
            if (s->corners[a]) points[i].indices[a] = s->corners[a][fan_corner(first, i)];
    }
}

static bool fan_is_right(const outline_point *points, uint32_t count) {
    for (uint32_t i = 1; i + 1 < count; i++)
        if (turn(points, points + i, points + i + 1) < 0) return false;
    return true;
}

static bool same_place(const outline_point *a, const outline_point *b) {
    return a->x == b->x && a->y == b->y;
}

static int leftmost_first(const void *a, const void *b) {
    const outline_point *one = *(outline_point *const *)a, *other = *(outline_point *const *)b;
    return one->x != other->x ? (one->x > other->x ? 1 : -1) : (one > other) - (one < other);
}

static uint32_t count_left_of(const outline *o, double x) {
    uint32_t low = 0;
    for (uint32_t high = o->count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (o->by_x[middle]->x < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A hole is often joined to the outside by a cut, whose points then come twice. */
static bool is_ear(outline *o, uint32_t tip) {
    const outline_point *b = o->points + tip, *a = o->points + b->previous,
                        *c = o->points + b->next;
    o->steps_left--;
    if (!(turn(a, b, c) > 0)) return false;
    double right = fmax(fmax(a->x, b->x), c->x), bottom = fmin(fmin(a->y, b->y), c->y),
           top = fmax(fmax(a->y, b->y), c->y);
    for (uint32_t i = count_left_of(o, fmin(fmin(a->x, b->x), c->x));
         i < o->count && o->by_x[i]->x <= right; i++) {
        const outline_point *p = o->by_x[i];
        o->steps_left--;
        if (p->y < bottom || p->y > top || p->is_clipped) continue;
        if (turn(c, a, p) >= 0 && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && !same_place(p, a) &&
            !same_place(p, b) && !same_place(p, c))
            return false;
    }
    return true;
}

/* With no ear left, the polygon has no area or crosses itself, and the flattest corner goes. */
static uint32_t choose_tip(outline *o, uint32_t tip, uint32_t left) {
    const outline_point *points = o->points;
    uint32_t flattest = tip;
    double least = INFINITY;
    for (uint32_t i = 0; i < left && o->steps_left > 0; i++, tip = points[tip].next) {
        if (is_ear(o, tip)) return tip;
        double bend = turn(points + points[tip].previous, points + tip, points + points[tip].next);
        if (fabs(bend) < least) flattest = tip;
        least = fmin(least, fabs(bend));
    }
    return flattest;
}

/* Clipped points are dropped from `by_x` whenever they are a quarter of it. */
static void forget_clipped(outline *o) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < o->count; i++)
        if (!o->by_x[i]->is_clipped) o->by_x[kept++] = o->by_x[i];
    o->count = kept;
}

static void clip_ears(soup *s, size_t triangle, outline *o) {
    outline_point *points = o->points;
    for (uint32_t i = 0; i < o->count; i++) {
        if (isnan(points[i].x)) points[i].x = 0; /* so that they have an order */
        o->by_x[i] = points + i;
    }
    qsort((void *)o->by_x, o->count, sizeof(outline_point *), leftmost_first);
    for (uint32_t tip = 1, left = o->count; left > 2; left--, triangle++) {
        if (left < o->count - o->count / 4) forget_clipped(o);
        tip = choose_tip(o, tip, left);
        const uint32_t ear[3] = {points[tip].previous, tip, points[tip].next};
        for (attribute a = 0; a < ATTRIBUTES; a++)
            if (s->corners[a])
                for (size_t c = 0; c < 3; c++)
                    s->corners[a][3 * triangle + c] = points[ear[c]].indices[a];
        points[tip].is_clipped = true;
        points[ear[0]].next = ear[2];
        points[ear[2]].previous = ear[0];
        tip = points[ear[2]].next;
    }
}

void cut_concave_polygons(loader *l, soup *s) {
    list points = {0}, by_x = {0};
    int64_t steps = (int64_t)scaled_limit(l, BASE_STEPS);
    bool ran_out = false;
    for (size_t first = 0, end; first < s->triangle_count; first = end) {
        end = end_of_polygon(s, first);
        uint32_t count = (uint32_t)(end - first + 2);
        if (count == 3) continue;
        while (points.count < count) append(l, &points, sizeof(outline_point));
        trace_outline(s, first, count, points.items);
        if (fan_is_right(points.items, count)) continue;
        stop_if_cancelled(l);
        while (by_x.count < count) append(l, &by_x, sizeof(outline_point *));
        outline o = {points.items, (outline_point **)by_x.items, count,
                     steps + count * (int64_t)fmin(2.0 * count + 200, MOST_STEPS_A_CORNER)};
        clip_ears(s, first, &o);
        steps = o.steps_left;
        ran_out |= steps <= 0;
    }
    if (ran_out)
        warn(l, "some polygons are too intricate to cut into triangles exactly; --limits allows "
                "more time");
}
