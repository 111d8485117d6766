/* Fills loops by a sweep: between two levels at which any side starts or ends, the inside is a row
 * of trapezoids. One that lies between the same two sides as the one below is joined to it. */
#include "section.h"

#include <stdlib.h>

/* Each trapezoid reaches this share of the whole height past its ends. Its corners lie in the
 * middle of its neighbours' sides, where rounding would otherwise open a crack. */
#define OVERLAP 1e-4

enum { MOST_SWEPT_SIDES = 512 };

typedef struct side {
    const float *low, *high; /* its ends */
    int winding;
    double middle;              /* where it is across, between the two levels */
    const struct side *partner; /* the right side of the trapezoid that it is the left side of */
    float since;                /* the level where that began */
} side;

typedef struct sweep {
    int across, up; /* the two axes that the plane is seen along best */
    vec3 overlap;   /* upwards, in the plane */
    side **active;
    size_t active_count;
    array *corners;
} sweep;

static void point_at(const sweep *w, const side *s, double level, float beyond, vec3 out) {
    double share = (level - s->low[w->up]) / ((double)s->high[w->up] - s->low[w->up]);
    for (int k = 0; k < 3; k++)
        out[k] = (float)(s->low[k] + share * ((double)s->high[k] - s->low[k]));
    glm_vec3_muladds((float *)w->overlap, beyond, out);
}

static void end_trapezoid(const sweep *w, side *left, float level) {
    vec3 *c = left->partner ? extend_array(w->corners, 6, sizeof *c) : NULL;
    if (c) {
        point_at(w, left, left->since, -1, c[0]);
        point_at(w, left->partner, left->since, -1, c[1]);
        point_at(w, left->partner, level, 1, c[2]);
        point_at(w, left, level, 1, c[5]);
        glm_vec3_copy(c[0], c[3]);
        glm_vec3_copy(c[2], c[4]);
    }
    left->partner = NULL;
}

/* They are nearly in order already. */
static void order_active(const sweep *w, double level) {
    for (size_t i = 0; i < w->active_count; i++) {
        side *s = w->active[i];
        double share = (level - s->low[w->up]) / ((double)s->high[w->up] - s->low[w->up]);
        s->middle = s->low[w->across] + share * ((double)s->high[w->across] - s->low[w->across]);
        size_t place = i;
        for (; place > 0 && w->active[place - 1]->middle > s->middle; place--)
            w->active[place] = w->active[place - 1];
        w->active[place] = s;
    }
}

static void pair_active(const sweep *w, float level) {
    side *left = NULL;
    int winding = 0;
    for (size_t i = 0; i < w->active_count; i++) {
        side *s = w->active[i];
        if (winding)
            end_trapezoid(w, s, level);
        else
            left = s;
        winding += s->winding;
        if (winding || left->partner == s) continue;
        end_trapezoid(w, left, level);
        left->partner = s;
        left->since = level;
    }
    if (winding) end_trapezoid(w, left, level);
}

/* Drops the sides that end at the level, and returns where the first of the rest ends. */
static float retire_active(sweep *w, float level) {
    size_t kept = 0;
    float next = INFINITY;
    for (size_t i = 0; i < w->active_count; i++) {
        side *s = w->active[i];
        if (s->high[w->up] <= level) {
            end_trapezoid(w, s, level);
            continue;
        }
        w->active[kept++] = s;
        next = fminf(next, s->high[w->up]);
    }
    w->active_count = kept;
    return next;
}

/* Until the sweep begins, `middle` is the level where a side starts. */
static int compare_sides(const void *first, const void *second) {
    const side *a = first, *b = second;
    return a->middle != b->middle ? (a->middle > b->middle) - (a->middle < b->middle)
                                  : (a->low > b->low) - (a->low < b->low);
}

static size_t list_sides(const array *segments, int up, side *sides) {
    size_t count = 0;
    for (const segment *s = segments->items, *end = s + segments->count; s < end; s++) {
        bool rises = (*s)[1][up] > (*s)[0][up];
        if ((*s)[1][up] != (*s)[0][up])
            sides[count++] =
                (side){(*s)[!rises], (*s)[rises], rises ? 1 : -1, .middle = (*s)[!rises][up]};
    }
    qsort(sides, count, sizeof *sides, compare_sides);
    return count;
}

static void sweep_loops(const array *segments, const vec3 normal, array *corners) {
    if (!segments->count) return;
    int facing = fabsf(normal[0]) > fabsf(normal[1]) ? 0 : 1;
    if (fabsf(normal[2]) > fabsf(normal[facing])) facing = 2;
    side *sides = calloc(segments->count, sizeof *sides);
    sweep w = {(facing + 1) % 3, (facing + 2) % 3,
               .active = calloc(segments->count, sizeof(side *)), .corners = corners};
    corners->out_of_memory |= !sides || !w.active;
    size_t count = sides && w.active ? list_sides(segments, w.up, sides) : 0, begun = 0;
    for (size_t i = 0; i < count; i++)
        w.overlap[w.up] =
            fmaxf(w.overlap[w.up], (float)OVERLAP * (sides[i].high[w.up] - sides->low[w.up]));
    w.overlap[facing] = -w.overlap[w.up] * normal[w.up] / normal[facing];
    float level = count ? sides->low[w.up] : INFINITY;
    while (level < INFINITY) {
        while (begun < count && sides[begun].low[w.up] <= level)
            w.active[w.active_count++] = &sides[begun++];
        float next = retire_active(&w, level);
        if (begun < count) next = fminf(next, sides[begun].low[w.up]);
        order_active(&w, ((double)level + next) / 2);
        pair_active(&w, level);
        level = next;
    }
    free(sides);
    free(w.active);
}

/* A sweep's time is its levels times the sides that cross each, so many sides are first divided. */
void fill_loops(const array *segments, const vec3 normal, array *corners) {
    array halves[2] = {{0}};
    if (segments->count > MOST_SWEPT_SIDES && halve_loops(segments, normal, halves)) {
        fill_loops(&halves[0], normal, corners);
        fill_loops(&halves[1], normal, corners);
    } else {
        sweep_loops(segments, normal, corners);
    }
    for (int i = 0; i < 2; i++) free(halves[i].items);
}
