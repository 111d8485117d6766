/* A cluster in a tile, as setup leaves it for the rest of the rasterizer. */
#ifndef ADJ_RASTER_OPEN_CLUSTER_H
#define ADJ_RASTER_OPEN_CLUSTER_H

#include "core/state/identify.h"
#include "core/state/screen_vertices.h"
#include "core/state/tile_bins.h"
#include "exact.h"

enum { SURVIVORS = CLUSTER_TRIANGLES + MAX_LANES };

/* The triangles of one cluster that may cover a sample of the tile. Near ones come first. */
typedef struct survivors {
    alignas(64) int32_t corners[SURVIVORS]; /* as in cluster.triangles */
    /* Sample s of the tile's pixel (i, j) is inside edge e if a[e] i + b[e] j + c[s][e] >= 0. */
    int32_t a[3][SURVIVORS], b[3][SURVIVORS], c[MAX_SAMPLES][3][SURVIVORS];
    int32_t paired[3][SURVIVORS]; /* a in the low half and b in the high, if `has_short_edges` */
    int32_t down[3][SURVIVORS];   /* b times the rows in a vector */
    int32_t left[SURVIVORS], top[SURVIVORS], right[SURVIVORS], bottom[SURVIVORS]; /* in pixels */
    int32_t records[SURVIVORS]; /* where each one's record will start, in the tile's */
    float depth_a[SURVIVORS], depth_b[SURVIVORS], depth_c[MAX_SAMPLES][SURVIVORS];
    float nearest[SURVIVORS];
    int32_t most_c[3][SURVIVORS]; /* over the samples, if there are several; likewise the next */
    float most_depth_c[SURVIVORS];
    /* A value over w is the sum of weights[corner] * scale[corner] * the corner's value. */
    float weights[3][3][SURVIVORS], scale[3][SURVIVORS];
    int32_t farthest_corner[SURVIVORS]; /* 3 for a far triangle */
    float facing[SURVIVORS];            /* 1 on the front, -1 on the back */
    float cuts[MAX_PASS_PLANES][3][SURVIVORS];
    float undivided[2][3][SURVIVORS]; /* z and w, for ADJ_WHAT_IF_UNDIVIDED_Z */
    exact_triangle far[CLUSTER_TRIANGLES];
    uint32_t near_count, count;
    uint32_t first_seen;  /* how many of them no other tile will count as drawn */
    bool has_short_edges; /* every a and b fits in 16 bits */
    bool may_be_too_near; /* the near plane may cut one of them in this tile */
} survivors;

typedef struct open_cluster {
    screen_vertices vertices;
    survivors survivors;
    tile tile;
    box window; /* the pixels that are drawn: the tile's, or some of its quads' */
    const bin_entry *entry;
    const prepared_draw *draw;
} open_cluster;

/* Those that a box of pixels meets. */
static inline box quads_of(box pixels) {
    return (box){pixels.left >> 2, pixels.top >> 2, pixels.right >> 2, pixels.bottom >> 2};
}

static inline box window_quads(const open_cluster *o) {
    return quads_of(box_from(o->window, o->tile.x, o->tile.y));
}

static inline bool misses_window(const bin_entry *e, const open_cluster *o) {
    return box_empty(clip_box((box){e->left, e->top, e->right, e->bottom}, window_quads(o)));
}

static inline box survivor_quads(const survivors *s, size_t i) {
    return quads_of((box){s->left[i], s->top[i], s->right[i], s->bottom[i]});
}

static inline adj_id identify_survivor(const open_cluster *o, uint32_t survivor) {
    return identify(o->tile.pass, o->entry->draw, o->entry->cluster,
                    (uint32_t)o->survivors.corners[survivor] >> 24);
}

#endif
