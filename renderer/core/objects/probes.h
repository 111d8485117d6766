/* Probes as the shader reads them: a grid of ambient cubes (McTaggart, "Half-Life 2 / Valve Source
 * Shading", 2004).
 *
 * Each side of a probe holds the bounced light that a white surface facing that way would show, and
 * the share of the environment's light that reaches it. Both are kept as square roots, so that
 * filtering favours the darker of two probes, and less light leaks. */
#ifndef OBJECTS_PROBES_H
#define OBJECTS_PROBES_H

#include "environment.h"

/* Side 2 k faces along axis k, and side 2 k + 1 against it. */
enum { PROBE_SIDES = 6, SKY_CHANNEL = 3 };

/* A side's weight is the square of the normal's part along its axis, less this. A surface that is
 * nearly square to the grid then reads only one side. */
#define LEAST_SIDE_WEIGHT 0.1f

typedef struct probe_grid {
    float heading[2]; /* the cosine and sine that turn the world to its axes */
    float low[3], cell_size;
    int32_t counts[3], count;
    wide_texel *texels; /* by side, z, y and x */
    float peak;         /* the bounced light that the largest value stands for */
} probe_grid;

enum { WHOLE_GRID, FOCUS_GRID, MOST_GRIDS };

struct adj_probes {
    probe_grid grids[MOST_GRIDS];
    uint32_t grid_count;
    float sky[PROBE_SIDES][3]; /* what each side would have from the whole environment */

    uint64_t signature; /* of the light and the draws that they are being filled for */
    uint32_t bundles;   /* that the finest grid takes */
    uint32_t bundles_done, rounds;
    struct probe_fill *fill; /* NULL unless one is under way */
};

/* With two grids, the whole one is filled first, and from only this many bundles. */
enum { WHOLE_GRID_BUNDLES = 64 };

static inline uint32_t bundles_in_fill(const adj_probes *p) {
    return p->bundles + (p->grid_count > 1 ? WHOLE_GRID_BUNDLES : 0);
}

static inline const probe_grid *finest_grid(const adj_probes *p) {
    return &p->grids[p->grid_count - 1];
}

static inline void turn_to_grid(const probe_grid *g, const float v[3], float out[3]) {
    float x = v[0], z = v[2];
    out[0] = x * g->heading[0] + z * g->heading[1];
    out[1] = v[1];
    out[2] = z * g->heading[0] - x * g->heading[1];
}

static inline void turn_to_world(const probe_grid *g, const float v[3], float out[3]) {
    turn_to_grid(&(probe_grid){.heading = {g->heading[0], -g->heading[1]}}, v, out);
}

/* In the world. Returns its radius. */
static inline float sphere_around(const probe_grid *g, float centre[3]) {
    float half[3];
    for (int k = 0; k < 3; k++) {
        half[k] = g->cell_size * (float)(g->counts[k] - 1) / 2;
        centre[k] = g->low[k] + half[k];
    }
    turn_to_world(g, centre, centre);
    return sqrtf(dot3(half, half));
}

/* From one probe to the next along an axis. */
static inline int32_t probe_stride(const probe_grid *g, int axis) {
    return axis == 0 ? 1 : axis == 1 ? g->counts[0] : g->counts[0] * g->counts[1];
}

#endif
