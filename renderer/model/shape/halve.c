/* Divides a section's loops by a line that crosses few of their sides. Lines along some of the
 * sides themselves are tried, which pass between fins whichever way those lie. */
#include "section.h"

#include <stdlib.h>

enum { TRIED_SIDES = 4, SAMPLED_ENDS = 127 };

/* The halves overlap by this share of the largest coordinate, which is some 30 roundings. */
#define OVERLAP 2e-6

/* The points where dot(across, point) is `offset`. */
typedef struct line {
    vec3 along, across;
    double offset;
} line;

static double dot(const float a[3], const float b[3]) {
    return (double)a[0] * b[0] + (double)a[1] * b[1] + (double)a[2] * b[2];
}

/* Of anything that starts with a double. */
static int compare_places(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* A fixed sample, spread by the golden ratio so that it keeps in step with no pattern. */
static const segment *sampled(const array *segments, size_t index) {
    double share = fmod(0.6180339887498949 * (double)index, 1);
    return (const segment *)segments->items + (size_t)(share * (double)segments->count);
}

/* Through the median of the sides' middles. */
static line line_along(const array *segments, const vec3 normal, const vec3 direction) {
    line l;
    glm_vec3_crossn((float *)normal, (float *)direction, l.across);
    glm_vec3_crossn(l.across, (float *)normal, l.along);
    double offsets[SAMPLED_ENDS];
    for (size_t i = 0; i < SAMPLED_ENDS; i++) {
        const segment *s = sampled(segments, i);
        offsets[i] = (dot(l.across, (*s)[0]) + dot(l.across, (*s)[1])) / 2;
    }
    qsort(offsets, SAMPLED_ENDS, sizeof *offsets, compare_places);
    l.offset = offsets[SAMPLED_ENDS / 2];
    return l;
}

/* About how many sides the larger half would have. */
static size_t size_of_larger_half(const array *segments, const line *l) {
    size_t by_ends_beyond[3] = {0};
    for (const segment *s = segments->items, *end = s + segments->count; s < end; s++)
        by_ends_beyond[(dot(l->across, (*s)[0]) > l->offset) +
                       (dot(l->across, (*s)[1]) > l->offset)]++;
    size_t whole = by_ends_beyond[0] > by_ends_beyond[2] ? by_ends_beyond[0] : by_ends_beyond[2];
    return whole + 2 * by_ends_beyond[1];
}

/* The longest of a few, since a short side's direction is uncertain. */
static void pick_direction(const array *segments, size_t trial, vec3 out) {
    enum { CANDIDATES = 8 };
    glm_vec3_zero(out);
    for (size_t i = 0; i < CANDIDATES; i++) {
        const segment *s = sampled(segments, trial * CANDIDATES + i);
        vec3 step;
        glm_vec3_sub((float *)(*s)[1], (float *)(*s)[0], step);
        if (dot(step, step) > dot(out, out)) glm_vec3_copy(step, out);
    }
    double length = sqrt(dot(out, out));
    for (int k = 0; length > 0 && k < 3; k++) out[k] = (float)(out[k] / length);
}

static line choose_line(const array *segments, const vec3 normal) {
    line best = {0};
    size_t least = SIZE_MAX;
    for (size_t trial = 0; trial < TRIED_SIDES; trial++) {
        vec3 direction;
        pick_direction(segments, trial, direction);
        line along = line_along(segments, normal, direction);
        const line pair[2] = {along, line_along(segments, normal, along.across)};
        for (int i = 0; i < 2; i++) {
            size_t size = size_of_larger_half(segments, &pair[i]);
            if (size >= least) continue;
            least = size;
            best = pair[i];
        }
    }
    return best;
}

typedef struct crossing {
    double place; /* along the line */
    vec3 point;
} crossing;

static void add_segment(array *segments, const vec3 from, const vec3 to) {
    segment *s = extend_array(segments, 1, sizeof *s);
    if (!s) return;
    glm_vec3_copy((float *)from, (*s)[0]);
    glm_vec3_copy((float *)to, (*s)[1]);
}

/* Any pairing gives the same winding numbers, since all are on one line. In order, the fewest
 * overlap. */
static bool join_exits_to_entries(array *exits, array *entries, array *half) {
    if (exits->out_of_memory || entries->out_of_memory || exits->count != entries->count)
        return false;
    if (!exits->count) return true;
    crossing *from = exits->items, *to = entries->items;
    qsort(from, exits->count, sizeof *from, compare_places);
    qsort(to, exits->count, sizeof *to, compare_places);
    for (size_t i = 0; i < exits->count; i++) add_segment(half, from[i].point, to[i].point);
    return true;
}

/* Keeps what is on one side, 1 or -1, or within `margin` of it. */
static bool keep_side(const array *segments, const line *l, int side, double margin, array *half) {
    array exits = {0}, entries = {0};
    for (const segment *s = segments->items, *end = s + segments->count; s < end; s++) {
        double depths[2];
        for (int i = 0; i < 2; i++)
            depths[i] = side * (dot(l->across, (*s)[i]) - l->offset) + margin;
        bool starts_inside = depths[0] > 0, ends_inside = depths[1] > 0;
        if (starts_inside && ends_inside) add_segment(half, (*s)[0], (*s)[1]);
        if (starts_inside == ends_inside) continue;
        crossing *c = extend_array(starts_inside ? &exits : &entries, 1, sizeof *c);
        if (!c) break;
        double share = depths[0] / (depths[0] - depths[1]);
        for (int k = 0; k < 3; k++)
            c->point[k] = (float)((*s)[0][k] + share * ((double)(*s)[1][k] - (*s)[0][k]));
        c->place = dot(l->along, c->point);
        add_segment(half, starts_inside ? (*s)[0] : c->point, ends_inside ? (*s)[1] : c->point);
    }
    bool is_closed = join_exits_to_entries(&exits, &entries, half);
    free(exits.items);
    free(entries.items);
    return is_closed && !half->out_of_memory;
}

bool halve_loops(const array *segments, const vec3 normal, array halves[2]) {
    const float *numbers = segments->items;
    float largest = 0;
    for (size_t i = 0; i < 6 * segments->count; i++) largest = fmaxf(largest, fabsf(numbers[i]));
    line l = choose_line(segments, normal);
    for (int i = 0; i < 2; i++)
        if (!keep_side(segments, &l, i ? 1 : -1, OVERLAP * largest, &halves[i]) ||
            halves[i].count > segments->count - segments->count / 5)
            return false;
    return true;
}
