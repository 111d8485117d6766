/* What is added up while a grid of probes is filled.
 *
 *   probe_rays.h draws a bundle -> gather.h adds it to the sums -> resolve.c makes the texels
 *
 * The texels then light the next bundles, so each round adds a bounce. */
#ifndef PROBES_FILL_H
#define PROBES_FILL_H

#include "core/objects/probes.h"
#include "core/pipeline/kept_maps.h"

/* Bounced r, g and b, and the share of the sky. */
typedef float side_light __attribute__((vector_size(4 * sizeof(float))));

/* A ray that ends within this many cells along a side's axis has met a wall on that side. */
#define WALL_CELLS 1.05f

/* The nearest ray may pass this far from a probe, and so outside a room that the probe is in. So a
 * probe takes the ray that is nearest to a point which is pushed this far from any surface. */
#define CLEAR_CELLS 0.9f

/* Back faces count towards a probe's being inside something from this many cells away. */
#define INSIDE_CELLS 4

/* The back of a material with two sides may be a room's wall, seen from within. So such backs only
 * count as a solid where they enclose a slab, of at most this many cells along an axis. */
#define THICKEST_SLAB_CELLS 9

enum { PROBES_A_BLOCK = 16 };

/* Of a block of probes, which are numbered as their texels are. Each sum is weighted, and the
 * weights are the same for every probe. */
typedef struct probe_sums {
    float sides[PROBE_SIDES][4][PROBES_A_BLOCK];
    float stopped[PROBE_SIDES][PROBES_A_BLOCK]; /* by a wall */
    float backs[PROBES_A_BLOCK];                /* of materials with one side */
    float slabs[3][PROBES_A_BLOCK];             /* across each axis */
    float pushes[3][PROBES_A_BLOCK];            /* along each axis, in CLEAR_CELLS */
} probe_sums;

static inline uint32_t blocks_of(const probe_grid *g) {
    return divide_up((uint32_t)g->count, PROBES_A_BLOCK);
}

/* What one bundle, or all of them so far, would add to a probe whose every ray counted. */
typedef struct probe_weights {
    side_light sides[PROBE_SIDES];
    float cosines[PROBE_SIDES]; /* for `stopped`, `slabs` and `pushes` */
    float rays;                 /* for `backs` */
} probe_weights;

enum { SLOPE_ONE = 1024, LAYERS_A_GROUP = 8 };

typedef enum face_kind { FRONT_FACE, BACK_OF_TWO_SIDES, BACK_OF_ONE_SIDE } face_kind;

/* A surface that a ray meets. The first of its two sides is the one that the bundle's axis points
 * out of. */
typedef struct ray_hit {
    int32_t light[2];        /* of each side; see pack_light() */
    int32_t slopes;          /* of its plane, across and down: a signed half each, in SLOPE_ONEs */
    int32_t depth_and_faces; /* the low half, and a face_kind in a byte for each side */
} ray_hit;

/* The bundle that is being drawn. Its depths run from 1 to BUNDLE_DEPTHS, and fall along each ray.
 */
typedef struct probe_bundle {
    float axes[3][3];            /* right, up, and the way that its depths grow */
    float along[3];              /* the last of those, in the grid's axes */
    float to_map[3][4];          /* from a probe's place in the grid to its ray and depth */
    float to_depth[4];           /* from a position */
    float cell_depth, ray_depth; /* a cell, and the space between two rays, as depths */
    int32_t width, ray_count;
    ray_hit *hits;                      /* by layer and ray */
    uint16_t (*depths)[LAYERS_A_GROUP]; /* by group of layers and ray; 0 after the last hit */
    probe_weights weights;
} probe_bundle;

typedef struct probe_fill {
    const probe_grid *grid;
    uint32_t bundle_index; /* among those of this grid */
    probe_bundle bundle;
    probe_weights totals;
    float sky[PROBE_SIDES][3]; /* weighted by `cosines` */
    buffer sums, hits;
    buffer resolving;
    buffer still_draws;
    kept_maps maps; /* its own, so that the pictures between its steps keep theirs */
} probe_fill;

/* Without the spare room of buffer_reserve(), since these buffers are large. */
static inline bool have_bytes(buffer *b, size_t bytes) {
    return bytes <= b->capacity_bytes || adj_buffer_grow(b, bytes, 0);
}

/* Frees the probes' fill, if they have one. */
void adj_end_fill(adj_probes *probes);

#endif
