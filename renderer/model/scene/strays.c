#include "strays.h"

#include "extent.h"

#include <stdlib.h>

enum { SAMPLES = 1000, LEAST_CAPTURE_SAMPLES = 50, MOST_CORNERS = 100000000 };

/* Strays are at most this share of the corners, and of the triangles' area. They make the model at
 * least so many times as large. */
#define MOST_SHARE 0.05
#define MOST_AREA_SHARE 0.01
#define LEAST_GROWTH 5

/* A capture's subject ends within these multiples of its splats' distances from their middle. Less
 * would cut the neck off a guitar, and more would take in the garden around a table. */
#define REACH_OVER_MEDIAN 4.5
#define REACH_OVER_QUARTILE 3

typedef struct samples {
    double points[SAMPLES][3];
    size_t count;
} samples;

static void take_samples(const pose *now, uint64_t corners, samples *out) {
    uint64_t stride = (corners / SAMPLES + 1) | 1, next = 0;
    out->count = 0;
    for (const draw_source *s = now->sources; s < now->sources + now->draw_count; s++) {
        const adj_mesh_desc *g = &s->part->geometry;
        for (; next < corner_total(g) && out->count < SAMPLES; next += stride) {
            double *point = out->points[out->count];
            place_vertex(now, s->node, s->part, corner_index(g, (size_t)next), point);
            out->count += isfinite(point[0] + point[1] + point[2]) != 0;
        }
        next -= next < corner_total(g) ? next : corner_total(g);
    }
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The box of all but the outermost samples along each axis. */
static extent trimmed_box(const samples *s) {
    extent box = {.low = {0}};
    double sorted[SAMPLES];
    size_t trimmed = (size_t)(MOST_SHARE * (double)s->count);
    for (int k = 0; k < 3; k++) {
        for (size_t i = 0; i < s->count; i++) sorted[i] = s->points[i][k];
        qsort(sorted, s->count, sizeof *sorted, ascending);
        box.low[k] = sorted[trimmed];
        box.high[k] = sorted[s->count - 1 - trimmed];
    }
    return box;
}

/* A ground of two triangles has few corners too, and is no stray. */
static bool has_most_area(const pose *now, const extent *bulk) {
    double inside = 0, outside = 0;
    for (const draw_source *s = now->sources; s < now->sources + now->draw_count; s++) {
        const adj_mesh_desc *g = &s->part->geometry;
        if (g->topology == ADJ_TRIANGLES) {
            for (size_t first = 0; first + 2 < corner_total(g); first += 3) {
                double corners[3][3];
                bool within = true;
                for (size_t i = 0; i < 3; i++) {
                    place_vertex(now, s->node, s->part, corner_index(g, first + i), corners[i]);
                    within &= is_within(bulk, corners[i]);
                }
                double area = triangle_area(corners);
                if (isfinite(area)) *(within ? &inside : &outside) += area;
            }
        }
    }
    return outside <= MOST_AREA_SHARE * inside;
}

bool find_bulk(const pose *now, const extent *whole, uint64_t corners, extent *bulk) {
    samples s;
    if (corners > MOST_CORNERS) return false;
    take_samples(now, corners, &s);
    if (!s.count) return false;
    *bulk = trimmed_box(&s);
    double size = longest_side(bulk);
    if (!(size > 0 && longest_side(whole) > LEAST_GROWTH * size)) return false;
    for (int k = 0; k < 3; k++) {
        bulk->low[k] -= size;
        bulk->high[k] += size;
    }
    size_t outside = 0;
    for (size_t i = 0; i < s.count; i++) outside += !is_within(bulk, s.points[i]);
    return (double)outside <= MOST_SHARE * (double)s.count && has_most_area(now, bulk);
}

static double quantile(double *values, size_t count, double share) {
    qsort(values, count, sizeof *values, ascending);
    return values[(size_t)(share * (double)(count - 1))];
}

bool find_dense_core(const pose *now, uint64_t corners, extent *bulk) {
    samples s;
    double centre[3], values[SAMPLES];
    take_samples(now, corners, &s);
    if (s.count < LEAST_CAPTURE_SAMPLES) return false;
    for (int k = 0; k < 3; k++) {
        for (size_t i = 0; i < s.count; i++) values[i] = s.points[i][k];
        centre[k] = quantile(values, s.count, 0.5);
    }
    for (size_t i = 0; i < s.count; i++) {
        values[i] = 0;
        for (int k = 0; k < 3; k++) values[i] = fmax(values[i], fabs(s.points[i][k] - centre[k]));
    }
    double reach = fmin(REACH_OVER_MEDIAN * quantile(values, s.count, 0.5),
                        REACH_OVER_QUARTILE * quantile(values, s.count, 0.75));
    /* An object that has been cut out of its surroundings is shown to its ends. */
    double nearly_all = quantile(values, s.count, 0.99);
    if (nearly_all < 1.5 * reach) reach = fmax(reach, 1.25 * nearly_all);
    for (int k = 0; k < 3; k++) {
        bulk->low[k] = centre[k] - reach;
        bulk->high[k] = centre[k] + reach;
    }
    return reach > 0;
}
