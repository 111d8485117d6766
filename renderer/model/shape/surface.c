#include "surface.h"

#include <stdlib.h>
#include <string.h>

/* Points are rounded to a grid with about 2 to the power of this many steps across them all. That
 * is a little coarser than a float, so a seam that rounding has opened is closed again. */
enum { GRID_BITS = 22 };

typedef struct cell {
    int64_t steps[3];
} cell;

static bool is_finite(const vec3 point) { return point[0] * 0 + point[1] * 0 + point[2] * 0 == 0; }

static double steps_per_unit(const vec3 *points, size_t count) {
    float low[3] = {FLT_MAX, FLT_MAX, FLT_MAX}, high[3] = {-FLT_MAX, -FLT_MAX, -FLT_MAX};
    for (size_t i = 0; i < count; i++) {
        if (is_finite(points[i])) {
            for (int k = 0; k < 3; k++) {
                low[k] = points[i][k] < low[k] ? points[i][k] : low[k];
                high[k] = points[i][k] > high[k] ? points[i][k] : high[k];
            }
        }
    }
    double size = 1e-37;
    for (int k = 0; k < 3; k++)
        size = fmax(size,
                    fmax((double)high[k] - low[k], low[k] <= high[k] ? 1e-9 * fabsf(high[k]) : 0));
    int exponent = 0;
    frexp(size, &exponent);
    return ldexp(1, GRID_BITS - exponent);
}

static cell cell_of(const vec3 point, double scale) {
    cell c;
    for (int k = 0; k < 3; k++)
        c.steps[k] = (int64_t)(point[k] * scale + (point[k] < 0 ? -0.5 : 0.5));
    return c;
}

/* Each slot is zero, or one more than a point. */
static uint32_t first_in_cell(const vec3 *points, size_t index, double scale, uint32_t *slots,
                              int bits) {
    cell c = cell_of(points[index], scale);
    uint64_t hash = 0;
    for (int k = 0; k < 3; k++)
        hash = (hash ^ hash >> 31 ^ (uint64_t)c.steps[k]) * 0x9e3779b97f4a7c15U;
    size_t slot = (size_t)(hash >> (64 - bits)), mask = (size_t)(((uint64_t)1 << bits) - 1);
    for (; slots[slot]; slot = (slot + 1) & mask) {
        cell other = cell_of(points[slots[slot] - 1], scale);
        if (!memcmp(&other, &c, sizeof c)) break;
    }
    if (!slots[slot]) slots[slot] = (uint32_t)index + 1;
    return slots[slot] - 1;
}

uint32_t *weld_points(const vec3 *points, size_t count, work *w) {
    int bits = 4;
    while ((uint64_t)1 << bits < 2 * (uint64_t)count) bits++;
    uint32_t *firsts = count < INT32_MAX ? calloc(count + 1, sizeof *firsts) : NULL;
    uint32_t *slots = firsts ? calloc((size_t)((uint64_t)1 << bits), sizeof *slots) : NULL;
    double scale = steps_per_unit(points, count);
    bool is_welded = slots != NULL;
    for (size_t i = 0; i < count && is_welded; i++) {
        firsts[i] = is_finite(points[i]) ? first_in_cell(points, i, scale, slots, bits) : ADJ_NONE;
        is_welded = step_on(w, i);
    }
    free(slots);
    if (!is_welded) free(firsts);
    return is_welded ? firsts : NULL;
}

bool weld_surface(surface *s, work *w) {
    uint32_t *firsts = weld_points(s->positions, s->vertex_count, w);
    if (!firsts) return false;
    size_t kept = 0;
    for (size_t t = 0; t < s->triangle_count; t++) {
        uint32_t a = firsts[s->triangles[t][0]], b = firsts[s->triangles[t][1]],
                 c = firsts[s->triangles[t][2]];
        if (a != b && b != c && c != a && a != ADJ_NONE && b != ADJ_NONE && c != ADJ_NONE)
            memcpy(s->triangles[kept++], (uint32_t[]){a, b, c}, sizeof *s->triangles);
    }
    s->triangle_count = kept;
    free(firsts);
    return true;
}

bool read_surface(const adj_draw *draw, work *w, surface *out) {
    adj_mesh_facts facts = adj_mesh_describe(draw->mesh);
    *out = (surface){calloc(facts.vertex_count + 1, sizeof *out->positions),
                     calloc(facts.triangle_count + 1, sizeof *out->triangles), facts.vertex_count,
                     facts.triangle_count};
    return out->positions && out->triangles &&
           adj_mesh_read(draw, (float *)out->positions, (uint32_t *)out->triangles) == ADJ_OK &&
           weld_surface(out, w);
}

void free_surface(surface *s) {
    free(s->positions);
    free(s->triangles);
    *s = (surface){0};
}

void transform_point(const float matrix[16], const vec3 point, double out[3]) {
    for (int k = 0; k < 3; k++)
        out[k] = matrix[15] == 0 ? point[k]
                                 : (double)matrix[k] * point[0] + (double)matrix[4 + k] * point[1] +
                                       (double)matrix[8 + k] * point[2] + matrix[12 + k];
}

bool is_mirrored(const float matrix[16]) {
    const float *m = matrix;
    double across[3];
    cross_doubles((double[]){m[0], m[1], m[2]}, (double[]){m[4], m[5], m[6]}, across);
    return dot_doubles(across, (double[]){m[8], m[9], m[10]}) < 0;
}
