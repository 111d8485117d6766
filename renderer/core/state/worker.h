/* One thread's memory: its share of the bins, and the tile it is drawing.
 *
 * A tile's pixels are stored quad by quad, row by row, so one quad is 16 consecutive values. Planes
 * are measured in pixels from the middle of the tile, which keeps small triangles precise. */
#ifndef ADJ_STATE_WORKER_H
#define ADJ_STATE_WORKER_H

#include "core/base/buffer.h"
#include "core/raster/exact.h"
#include "pass.h"

#include <stdalign.h>

enum {
    MAX_LANES = 16,
    QUAD_PIXELS = QUAD * QUAD,
    TILE_QUADS = TILE / QUAD, /* along one side */
    TILE_PIXELS = TILE * TILE,
    TILE_MIDDLE = TILE / 2,
    PLANE = TILE_PIXELS + QUAD_PIXELS, /* padded, or planes would share cache sets */
    SURVIVORS = CLUSTER_TRIANGLES + MAX_LANES,
    QUEUE = 1024,
    BATCH = 128,       /* fragments shaded together; with PBR their arrays just fit in 48 KB */
    ENTRY_BLOCK = 128, /* bin entries that a worker claims at once */
    GROUP_CACHE = 64,
    NO_ROW = -1
};

/* One cluster's vertices on the screen. */
typedef struct screen_vertices {
    alignas(64) float snapped[4 * CLUSTER_VERTICES]; /* x and y as integers, z/w and 1/w */
    channel clip[4];
    bool any_far;
} screen_vertices;

#define FAR_VERTEX INT32_MIN /* in place of x */

/* The triangles of one cluster that may cover a sample of the tile. Near ones come first. */
typedef struct survivors {
    alignas(64) int32_t corners[SURVIVORS]; /* as in cluster.triangles */
    /* Sample s of the tile's pixel (i, j) is inside edge e if a[e] i + b[e] j + c[s][e] >= 0. */
    int32_t a[3][SURVIVORS], b[3][SURVIVORS], c[MAX_SAMPLES][3][SURVIVORS];
    int32_t down[3][SURVIVORS]; /* b times the rows in a vector */
    int32_t left[SURVIVORS], top[SURVIVORS], right[SURVIVORS], bottom[SURVIVORS]; /* in quads */
    float depth_a[SURVIVORS], depth_b[SURVIVORS], depth_c[MAX_SAMPLES][SURVIVORS];
    float nearest[SURVIVORS];
    /* A value over w is the sum of weights[corner] * scale[corner] * the corner's value. */
    float weights[3][3][SURVIVORS], scale[3][SURVIVORS];
    int32_t farthest_corner[SURVIVORS]; /* 3 for a far triangle */
    float facing[SURVIVORS];            /* 1 on the front, -1 on the back */
    float cuts[ADJ_MAX_CLIP_PLANES][3][SURVIVORS];
    float undivided[2][3][SURVIVORS]; /* z and w, for ADJ_WHAT_IF_UNDIVIDED_Z */
    exact_triangle far[CLUSTER_TRIANGLES];
    box far_boxes[CLUSTER_TRIANGLES];
    uint32_t near_count, count;
    bool may_be_too_near; /* the near plane may cut one of them in this tile */
} survivors;

/* Quads waiting for the fine stage, each as survivor << 8 | quad. */
typedef struct quad_queue {
    alignas(64) int32_t items[QUEUE];
    uint32_t count;
} quad_queue;

/* The lanes of one vector of pixels whose sample `sample` is the first to show some triangle. A
 * full run has every sample of every lane, and may go on for many vectors. */
typedef struct run {
    int16_t next;
    uint16_t lanes, sample_and_pixel;
    uint16_t full_pixels; /* 0 unless it is full */
} run;

/* A draw that shows in the tile, and its runs that are waiting to be shaded. */
typedef struct group {
    uint32_t draw;
    int32_t first_run, last_run, next_waiting;
} group;

typedef float stream[BATCH];

/* Where the texels of one level of a bilinear or trilinear tap are, and what they count for. */
typedef struct taps {
    int32_t above[BATCH], below[BATCH];
    int32_t weights[4][BATCH];
} taps;

/* Fragments of one draw on their way through the shader. */
typedef struct batch {
    alignas(64) int32_t rows[BATCH];
    stream x, y, w, inverse_w_slopes[2];
    stream varyings[VARYING_COUNT];
    stream uv_slopes[2][4]; /* du/dx, dv/dx, du/dy, dv/dy */
    taps taps[2];
    stream base[4], colour[3];
    stream passes[3]; /* the share of the light from behind that is transmitted */
    stream texels[MAP_COUNT][4];
    int32_t mip_steps[BATCH];
    stream sunlit;
    stream normal[3], view[3], nv, roughness, direction[3], radiance[3], irradiance[3];
    stream albedo[2], layer[3];
    stream f0[3], f90, dielectric_f0, dielectric_f90, diffuse[3];
    uint32_t count;
    uint32_t two_levels; /* a bit for each vector whose taps are on two mip levels */
} batch;

typedef struct counters {
    uint64_t triangles_drawn, pixels_tested, pixels_covered, pixels_shaded, active_tiles;
    uint64_t raster_ns, shade_ns, resolve_ns;
} counters;

/* The buffers that grow with the busiest tile. */
enum { SCRATCH_KEYS, SCRATCH_GROUPS, SCRATCH_ROWS, SCRATCH_LAYERS, SCRATCH_COUNT };

typedef struct worker {
    /* A layer is a plane of depths and a plane of rows for each sample. This is the opaque one. */
    alignas(64) float opaque[2 * MAX_SAMPLES * PLANE];
    int32_t sums[3][PLANE];                 /* light reaching the eye; zero between tiles */
    float clearness[MAX_SAMPLES][3][PLANE]; /* of the layers so far; see `tinted` */
    int32_t pixels[TILE][TILE];
    int32_t layer_counts[TILE_PIXELS / 4]; /* translucent ones, for each vector of pixels */
    run runs[MAX_SAMPLES * TILE_PIXELS];
    screen_vertices vertices;
    alignas(64) channel world[VARYING_COLOUR - VARYING_NORMAL];
    survivors survivors;
    quad_queue partial, whole;
    uint16_t span_masks[MAX_SAMPLES][TILE_QUADS * TILE_QUADS];
    batch batch;

    pass *pass;
    uint32_t index;
    counters counters;
    buffer scratch[SCRATCH_COUNT];

    buffer bins; /* for each tile, this worker's last entry or ADJ_NONE */
    uint32_t next_entry, end_entry;
    bin_entry spilled; /* takes the writes once the entries have run out */

    uint32_t tile;
    int32_t x, y, width, height; /* of the tile, in pixels */
    int32_t layer_count, rows_used;
    bool tinted; /* a layer transmits; otherwise the first channel of `clearness` stands for all */
    uint32_t group_count, recent_groups[GROUP_CACHE];

    const bin_entry *entry; /* being rasterized */
    const prepared_draw *draw;
    bool wrote_samples;
} worker;

/* The stages, compiled once for each instruction set. */
typedef struct kernels {
    void (*pose_pack)(const prepared_draw *d, uint32_t index);
    void (*bin_pack)(worker *w, uint32_t draw, uint32_t index);
    void (*draw_tile)(worker *w, uint32_t tile);
} kernels;

extern const kernels adj_kernels_portable, adj_kernels_avx2, adj_kernels_avx512, adj_kernels_neon;

#endif
