/* The segments are joined into chains, which end where other than two meet. A cut crosses the
 * diagonals of flat faces too, so the points that lie on a straight line are then dropped. */
#include "outline_features.h"

#include <stdlib.h>
#include <string.h>

#define STRAIGHTNESS 1e-6 /* of the largest coordinate: some ten times a float's rounding */
#define ROUNDNESS 2e-3    /* of the radius */

/* A regular polygon of eight sides or more counts as round, and an arc needs this many corners. */
#define LONGEST_CHORD 0.78 /* radii */
enum { LEAST_ARC_CORNERS = 5 };

typedef struct joint {
    uint32_t degree, ends[2]; /* the first two that meet here; end e is of segment e / 2 */
} joint;

typedef struct network {
    const vec3 *ends;
    uint32_t *points; /* of each end */
    joint *joints;    /* by point */
    bool *is_taken;   /* by segment */
    double (*chain)[3];
    double tolerance;
    array *corners, *circles;
} network;

static void subtract(const double a[3], const double b[3], double out[3]) {
    for (int k = 0; k < 3; k++) out[k] = a[k] - b[k];
}

static double distance(const double a[3], const double b[3]) {
    double way[3];
    subtract(a, b, way);
    return sqrt(dot_doubles(way, way));
}

static bool is_between(const double a[3], const double point[3], const double b[3],
                       double tolerance) {
    double to_a[3], to_b[3], across[3];
    subtract(a, point, to_a);
    subtract(b, point, to_b);
    cross_doubles(to_a, to_b, across);
    return dot_doubles(to_a, to_b) <= 0 &&
           sqrt(dot_doubles(across, across)) <= tolerance * distance(a, b);
}

/* Returns how many are left. A loop's last point is its first. */
static size_t straighten(double (*chain)[3], size_t count, bool is_loop, double tolerance) {
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (i + 1 == count || !is_between(chain[kept - 1], chain[i], chain[i + 1], tolerance))
            memmove(chain[kept++], chain[i], sizeof *chain);
    if (!is_loop || kept < 4 || !is_between(chain[kept - 2], chain[0], chain[1], tolerance))
        return kept;
    memcpy(chain[0], chain[kept - 2], sizeof *chain);
    return kept - 1;
}

/* With u and v from a, the centre is at (|u|^2 v - |v|^2 u) x (u x v) / (2 |u x v|^2). */
static adj_circle circle_through(const double a[3], const double b[3], const double c[3]) {
    adj_circle circle;
    double u[3], v[3], mixed[3];
    subtract(b, a, u);
    subtract(c, a, v);
    cross_doubles(u, v, circle.normal);
    double squared = dot_doubles(circle.normal, circle.normal);
    for (int k = 0; k < 3; k++) mixed[k] = dot_doubles(u, u) * v[k] - dot_doubles(v, v) * u[k];
    cross_doubles(mixed, circle.normal, circle.centre);
    for (int k = 0; k < 3; k++) {
        circle.centre[k] = a[k] + circle.centre[k] / (2 * squared);
        circle.normal[k] /= sqrt(squared);
    }
    circle.radius = distance(a, circle.centre);
    return circle;
}

static bool carries_on(const adj_circle *c, const double from[3], const double to[3],
                       double first_chord) {
    double way[3], chord = distance(from, to);
    subtract(to, c->centre, way);
    return fabs(distance(to, c->centre) - c->radius) < ROUNDNESS * c->radius &&
           fabs(dot_doubles(way, c->normal)) < ROUNDNESS * c->radius &&
           chord < LONGEST_CHORD * c->radius && chord < 2.1 * first_chord &&
           first_chord < 2.1 * chord;
}

/* The circle is fitted anew as the arc grows, since three close points give it poorly. */
static void find_arcs(const double (*chain)[3], size_t count, array *circles) {
    for (size_t first = 0; first + LEAST_ARC_CORNERS <= count;) {
        adj_circle c = circle_through(chain[first], chain[first + 1], chain[first + 2]);
        double first_chord = distance(chain[first], chain[first + 1]);
        size_t last = first;
        for (; last + 1 < count && carries_on(&c, chain[last], chain[last + 1], first_chord);
             last++) {
            size_t steps = last + 1 - first;
            if (steps >= 3)
                c = circle_through(chain[first], chain[first + steps / 3],
                                   chain[first + steps - steps / 3]);
        }
        adj_circle *room =
            last + 1 - first >= LEAST_ARC_CORNERS ? extend_array(circles, 1, sizeof c) : NULL;
        if (room) *room = c;
        first = room ? last : first + 1;
    }
}

static void follow_chain(const network *n, uint32_t end) {
    uint32_t start = n->points[end];
    size_t count = 1;
    for (int k = 0; k < 3; k++) n->chain[0][k] = n->ends[end][k];
    const joint *j = NULL;
    while (!n->is_taken[end / 2]) {
        n->is_taken[end / 2] = true;
        end ^= 1;
        for (int k = 0; k < 3; k++) n->chain[count][k] = n->ends[end][k];
        count++;
        j = &n->joints[n->points[end]];
        if (j->degree == 2) end = j->ends[j->ends[0] == end];
    }
    count = straighten(n->chain, count, j == &n->joints[start] && j->degree == 2, n->tolerance);
    void *room = n->corners ? extend_array(n->corners, count, sizeof *n->chain) : NULL;
    if (room) memcpy(room, n->chain, count * sizeof *n->chain);
    find_arcs((const double(*)[3])n->chain, count, n->circles);
}

static void follow_chains(network *n, uint32_t end_count) {
    for (uint32_t e = 0; e < end_count; e++) {
        n->is_taken[e / 2] = n->points[e] == n->points[e ^ 1] || n->points[e] == ADJ_NONE ||
                             n->points[e ^ 1] == ADJ_NONE;
        if (n->is_taken[e / 2]) continue;
        joint *j = &n->joints[n->points[e]];
        if (j->degree < 2) j->ends[j->degree] = e;
        j->degree++;
        for (int k = 0; k < 3; k++)
            n->tolerance = fmax(n->tolerance, STRAIGHTNESS * fabsf(n->ends[e][k]));
    }
    for (uint32_t e = 0; e < end_count; e++)
        if (!n->is_taken[e / 2] && n->joints[n->points[e]].degree != 2) follow_chain(n, e);
    for (uint32_t e = 0; e < end_count; e++) /* what is left are loops */
        if (!n->is_taken[e / 2]) follow_chain(n, e);
}

bool find_outline_features(const array *segments, array *corners, array *circles) {
    size_t ends = 2 * segments->count;
    if (!ends || segments->out_of_memory) return !segments->out_of_memory;
    network n = {segments->items,
                 weld_points(segments->items, ends, NULL),
                 calloc(ends, sizeof *n.joints),
                 calloc(ends, sizeof *n.is_taken),
                 calloc(ends, sizeof *n.chain),
                 .corners = corners,
                 circles};
    bool has_room = n.points && n.joints && n.is_taken && n.chain;
    if (has_room) follow_chains(&n, (uint32_t)ends);
    void *scratch[] = {n.points, n.joints, n.is_taken, n.chain};
    for (size_t i = 0; i < COUNT_OF(scratch); i++) free(scratch[i]);
    return has_room && !circles->out_of_memory && !(corners && corners->out_of_memory);
}
