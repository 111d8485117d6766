/* In: a group of points. Out: about a third as many, each the mean of those in one cell of a grid.
 */
#include "coarsen.h"
#include "grouping.h"

#include <stdlib.h>

enum { SLOTS = 2 * GROUP_POINTS, MOST_TRIES = 8 };

/* The cells are fitted until each holds from 2.3 to 3.2 points on average. */
#define AIMED_POINTS 2.7
#define FEWEST_POINTS 2.3
#define MOST_POINTS 3.2

/* With this error, a cell is at most 1.67 errors wide on the screen, and the renderer draws a
 * coarse point 2 errors wide. That leaves room for points that are not in the middles of their
 * cells. */
#define ERROR_PER_CELL 0.6

typedef struct cloud {
    uint32_t count, cell_count;
    adj_vertex points[GROUP_POINTS];
    uint32_t ids[GROUP_POINTS];
    uint32_t cell_of[GROUP_POINTS];
    vec3 corners[GROUP_POINTS]; /* of each cell, counted in cells */
    placed_item cells[GROUP_POINTS];
    uint32_t firsts[GROUP_POINTS],
        sizes[GROUP_POINTS]; /* each cell's first point, and how many it has */
} cloud;

static void gather_points(const family *f, const piece *pieces, size_t count, cloud *out) {
    adj_cluster c;
    out->count = 0;
    for (const piece *p = pieces; p < pieces + count; p++) {
        read_piece(f, p, &c);
        for (uint32_t i = 0; i < c.vertex_count; i++) {
            if (!is_finite_point(c.vertices[i].position)) continue;
            out->points[out->count] = c.vertices[i];
            out->ids[out->count++] = c.ids[i];
        }
    }
}

static void sort_into_cells(cloud *c, const error_sphere *around, double cell) {
    const float most_cells = 0x1p22f; /* from the middle, so that a float holds each exactly */
    float scale = fminf((float)(1 / cell), most_cells / around->radius);
    uint16_t slots[SLOTS];
    memset(slots, 0xff, sizeof slots);
    c->cell_count = 0;
    for (uint32_t i = 0; i < c->count; i++) {
        vec3 corner;
        for (int k = 0; k < 3; k++)
            corner[k] =
                (float)(int32_t)((double)(c->points[i].position[k] - around->centre[k]) * scale +
                                 most_cells);
        uint32_t slot = hash_position(corner) % SLOTS;
        while (slots[slot] != UINT16_MAX && !glm_vec3_eqv(c->corners[slots[slot]], corner))
            slot = (slot + 1) % SLOTS;
        if (slots[slot] == UINT16_MAX) {
            glm_vec3_copy(corner, c->corners[c->cell_count]);
            c->firsts[c->cell_count] = i;
            slots[slot] = (uint16_t)c->cell_count++;
        }
        c->cell_of[i] = slots[slot];
    }
}

/* Each guess takes the points to lie on a surface. Returns the size of a cell. */
static double fit_cells(cloud *c, const error_sphere *around) {
    double cell = around->radius * sqrt(AIMED_POINTS / c->count);
    for (int tries = 1;; tries++) {
        sort_into_cells(c, around, cell);
        double each = (double)c->count / c->cell_count;
        if ((each >= FEWEST_POINTS && each <= MOST_POINTS) || tries == MOST_TRIES) return cell;
        cell *= sqrt(AIMED_POINTS / each);
    }
}

/* Each cell's first point becomes the mean. Normals may face either way, so they are turned to
 * agree. */
static void average_cells(cloud *c) {
    memset(c->sizes, 0, c->cell_count * sizeof *c->sizes);
    for (uint32_t i = 0; i < c->count; i++) {
        adj_vertex *mean = &c->points[c->firsts[c->cell_of[i]]], point = c->points[i];
        float share = 1 / (float)++c->sizes[c->cell_of[i]];
        if (glm_vec3_dot(mean->normal, point.normal) < 0) glm_vec3_negate(point.normal);
        for (int k = 0; k < 3; k++) {
            mean->position[k] += share * (point.position[k] - mean->position[k]);
            mean->normal[k] += share * (point.normal[k] - mean->normal[k]);
        }
        for (int k = 0; k < 4; k++) mean->colour[k] += share * (point.colour[k] - mean->colour[k]);
    }
}

static void cut_into_clusters(cloud *c, uint32_t member, array *out) {
    for (uint32_t i = 0; i < c->cell_count; i++)
        c->cells[i] =
            (placed_item){{c->corners[i][0], c->corners[i][1], c->corners[i][2]}, 1, c->firsts[i]};
    array ends = {0};
    split_into_groups(c->cells, c->cell_count, ADJ_CLUSTER_VERTICES, ADJ_CLUSTER_VERTICES, &ends);
    out->out_of_memory |= ends.out_of_memory;
    adj_cluster cluster = {0};
    for (size_t i = 0, next = 0; i < ends.count && !out->out_of_memory; i++) {
        for (cluster.vertex_count = 0; next < ((size_t *)ends.items)[i]; next++) {
            cluster.vertices[cluster.vertex_count] = c->points[c->cells[next].index];
            cluster.ids[cluster.vertex_count++] = c->ids[c->cells[next].index];
        }
        add_coarse_piece(out, member, &cluster);
    }
    free(ends.items);
}

void coarsen_points(const family *f, const piece *pieces, size_t count, coarsened *out) {
    cloud *c = malloc(sizeof *c);
    out->pieces.out_of_memory = !c;
    if (!c) return;
    gather_points(f, pieces, count, c);
    double cell = c->count ? fit_cells(c, &out->bounds) : 0;
    if (c->count && 4 * c->cell_count <= 3 * c->count) {
        average_cells(c);
        out->bounds.error = fmaxf(out->bounds.error, (float)(ERROR_PER_CELL * cell));
        cut_into_clusters(c, pieces->member, &out->pieces);
    }
    free(c);
}
