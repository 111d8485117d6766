/* Hooks that show what the pipeline does, and switches that make it do worse. Point
 * adj_frame.debug at an adj_debug to use them; without one they cost nothing.
 *
 * Callbacks run on several threads at once. Those for one tile come from one thread, except where
 * noted, so they may write to per-pixel or per-tile arrays without a lock. Only on_span is told of
 * the passes before the picture. The conventions of adjugate.h apply.
 */
#ifndef ADJUGATE_DEBUG_H
#define ADJUGATE_DEBUG_H

#include "adjugate.h"

#ifdef __cplusplus
extern "C" {
#endif

#define ADJ_TILE_SIZE 64
#define ADJ_BLOCK_SIZE 16
#define ADJ_QUAD_SIZE 4

/* How a triangle's pixels are found. All give the same image. */
typedef enum adj_traversal {
    ADJ_TRAVERSAL_HIERARCHICAL, /* tiles, blocks, quads; pixels only in partly covered quads */
    ADJ_TRAVERSAL_BBOX,         /* every quad of the bounding box */
    ADJ_TRAVERSAL_SCANLINE,     /* exact spans, stepped from row to row */
    ADJ_TRAVERSAL_SCREEN        /* every quad of the screen */
} adj_traversal;

/* One rule broken on purpose. */
typedef enum adj_what_if {
    ADJ_WHAT_IF_NOTHING,
    ADJ_WHAT_IF_TIES_ALL,    /* a sample on an edge belongs to both triangles */
    ADJ_WHAT_IF_TIES_NONE,   /* or to neither */
    ADJ_WHAT_IF_AFFINE,      /* attributes are interpolated straight across the screen */
    ADJ_WHAT_IF_UNDIVIDED_Z, /* so is z, without being divided by w first */
    ADJ_WHAT_IF_DEPTH16      /* depth is kept in 16-bit fixed point */
} adj_what_if;

typedef enum adj_level {
    ADJ_LEVEL_BOX, /* the whole bounding box, reported in each tile that takes the triangle */
    ADJ_LEVEL_TILE,
    ADJ_LEVEL_BLOCK,
    ADJ_LEVEL_QUAD,
    ADJ_LEVEL_PIXELS /* a quad as it is drawn: ADJ_SPLIT if its pixels had to be tested */
} adj_level;

typedef enum adj_verdict { ADJ_REJECTED, ADJ_SPLIT, ADJ_ACCEPTED } adj_verdict;

/* One decision about one triangle. A rejected tile may be reported from any thread. */
typedef struct adj_square {
    adj_id id;
    adj_level level;
    adj_verdict verdict;
    int32_t x, y, width, height; /* in pixels; may reach past the target */
    uint32_t tile;               /* row by row from the top left */
    uint16_t covered; /* ADJ_LEVEL_PIXELS: bit 4 * row + column, before the depth and plane tests */
} adj_square;

typedef struct adj_tile_report {
    uint32_t tile, thread;
    double time_ms;
} adj_tile_report;

/* A stretch of time that one thread spent on a pass, or on one job of it. */
typedef struct adj_span {
    const char *pass; /* as in adj_pass_stats, or "pose"; never freed, like the next */
    const char
        *job; /* such as "bin" or "tile". Thread 0 also has "wait", and NULL for the whole pass */
    uint32_t index; /* of the job, which for a tile is the tile's */
    uint32_t thread;
    double start_ms, end_ms; /* from the start of adj_render() */
} adj_span;

/* A shaded pixel of one triangle. */
typedef struct adj_fragment_report {
    adj_id id;
    uint32_t x, y;
    float barycentric[3];
    float edge_distance_pixels; /* to the nearest edge */
    float normal[3];            /* in world space, before normal mapping */
    float depth, w;             /* z/w in the camera's depth range, and w */
    float mip_level;            /* of the base colour map; negative if there is none */
} adj_fragment_report;

/* The story of one pixel's centre, or with four samples of its first sample. Equations are in
 * pixels with y down, and are scaled so that for a triangle in front of the eye a and b are the
 * differences of its vertices' positions. */
typedef struct adj_inspection {
    uint32_t x, y; /* in */
    adj_id id;     /* out, like the rest: the nearest surface there, blended or not */
    double sample[2];
    double clip[3][4];     /* the vertices, in the camera's clip space */
    double edges[3][3];    /* (a, b, c) of the edge opposite each vertex, positive inside */
    double edge_values[3]; /* a x + b y + c at the sample */
    bool on_edge[3];       /* the value is exactly zero, so the tie rule decided */
    bool front_facing;
    double barycentric[3];
    double depth, w;
    uint64_t reserved[8];
} adj_inspection;

/* The bits of adj_debug.shortcuts. More may be added. */
#define ADJ_SHORTCUT_PATCH 1     /* several triangles of one smooth surface were shaded as one */
#define ADJ_SHORTCUT_QUAD 2      /* light was looked up at the corners of its quad */
#define ADJ_SHORTCUT_LATTICE 4   /* the backdrop, and any floor, came from every fourth pixel */
#define ADJ_SHORTCUT_ONE_LEVEL 8 /* a texture was read on one mip level */
#define ADJ_SHORTCUT_HALF_RATE \
    32 /* only the ends of the rows of its quad were shaded, unless they differed */
#define ADJ_SHORTCUT_GLASS 16 /* what is behind its glass was drawn at half size */

typedef struct adj_debug {
    adj_traversal traversal;
    adj_what_if what_if;
    bool keep_hidden; /* rasterize clusters even where nearer ones are known to hide them */

    void *user;
    void (*on_square)(void *user, const adj_square *square);
    const adj_id *only; /* report this triangle's squares alone; default: all */
    void (*on_tile)(void *user, const adj_tile_report *report);
    /* May change the fragment's finished linear colour. */
    void (*on_fragment)(void *user, const adj_fragment_report *report, float colour[3]);
    adj_inspection *inspection;
    void (*on_span)(void *user,
                    const adj_span *span); /* on the span's thread; also in a refinement */
    uint8_t *shortcuts; /* width * height, zeroed by you; gets those that each pixel took */
    uint64_t reserved[6];
} adj_debug;

#ifdef __cplusplus
}
#endif
#endif
