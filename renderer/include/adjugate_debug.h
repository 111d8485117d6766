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
    ADJ_WHAT_IF_DEPTH16,     /* depth is kept in 16-bit fixed point */
    ADJ_WHAT_IF_NO_MIPMAPS,  /* textures are read at full size, however far away they are */
    ADJ_WHAT_IF_NEAREST      /* a texture gives its nearest texel, with no filtering */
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
    uint16_t kept;    /* those of them that the near, far and user planes leave */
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

/* One of a material's inputs, as it is at a fragment. */
typedef enum adj_channel {
    ADJ_CHANNEL_NONE,
    ADJ_CHANNEL_BASE_COLOUR,
    ADJ_CHANNEL_ROUGHNESS, /* in all three of a colour's numbers, like the next */
    ADJ_CHANNEL_METALNESS,
    ADJ_CHANNEL_UV,            /* u, v and 0, of the base colour map's set */
    ADJ_CHANNEL_MAPPED_NORMAL, /* in world space */
    ADJ_CHANNEL_CLUSTER /* its number among those of its draw, its level of detail from 0, and 0 */
} adj_channel;

/* What became of a triangle at a pixel that it covers. More may be added. */
typedef enum adj_fate {
    ADJ_FATE_SEEN,
    ADJ_FATE_BLENDED,
    ADJ_FATE_HIDDEN, /* by a nearer surface */
    ADJ_FATE_TIED,   /* by one at the same depth, which was submitted first */
    ADJ_FATE_BACK_FACE,
    ADJ_FATE_TOO_NEAR,
    ADJ_FATE_TOO_FAR,
    ADJ_FATE_CLIPPED, /* by a user plane */
    ADJ_FATE_CUT_OUT  /* by its own alpha */
} adj_fate;

typedef struct adj_history_entry {
    adj_id id;
    adj_fate fate;
    double depth;
} adj_history_entry;

/* A splat as it lands on the screen, in pixels. */
typedef struct adj_screen_splat {
    float centre[2], covariance[3]; /* xx, xy and yy */
    float colour[3], opacity;
    float alpha; /* at the pixel */
} adj_screen_splat;

/* The rest of a pixel's story. Positions on the screen are in pixels, with y down. */
typedef struct adj_pixel_details {
    /* In: room for the triangles that cover any of its samples. The nearest come first. */
    adj_history_entry *history;
    uint32_t history_capacity;
    uint32_t history_count; /* out, like the rest; it may be more than there is room for */

    uint32_t sample_count;
    double sample_positions[4][2];
    adj_id owners[4]; /* the nearest surface at each sample, blended or not */

    /* The rest is of the inspection's triangle, at its sample. */
    double matrix[3][3];   /* its columns are the snapped vertices (x w, y w, w) */
    double adjugate[3][3]; /* its rows are the edges; times the matrix it gives the determinant */
    double determinant;
    bool edge_passes[3];
    double position[3], corners[3][3]; /* in world space */
    bool has_uv;
    double uv[2];             /* of the base colour map's set, before the map's transform */
    uint32_t texture_size[2]; /* of that map; the rest is zero if there is none */
    double texel[2];          /* where the sample falls in it, before wrapping */
    double footprint[2][2];   /* in texels: the steps to the next pixel across, and down */
    double mip_level;         /* before anisotropic filtering */

    bool is_splat; /* it has only `position`, and this, in place of the triangle's story */
    adj_screen_splat splat;
    uint64_t reserved[2];
} adj_pixel_details;

/* What a shown pass holds at the inspected pixel. */
typedef struct adj_shown_texel {
    uint32_t map, x, y;   /* which of the pass's maps, and which texel of that */
    uint32_t value_count; /* 0 if the pixel shows none */
    float values[4];      /* a depth, from 1 at the nearest to 0; a share of light; or r, g, b, a */
} adj_shown_texel;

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
    /* In: tell of this triangle, whether or not it covers the pixel. If the frame has no such
     * triangle, `id` is ADJ_NONE. */
    const adj_id *triangle;
    adj_pixel_details *details; /* in: filled in too, if given */
    adj_shown_texel *texel;     /* likewise */
    uint64_t reserved[5];
} adj_inspection;

/* What a magnifier needs to know about a rectangle of the picture. */
typedef struct adj_close_up {
    uint32_t x, y, width, height; /* in pixels, within the target */
    adj_id *owners; /* gets the nearest surface at each sample of each pixel, row by row */
    /* Then this is told, on the calling thread, of each triangle that may touch the rectangle. The
     * matrix is as in adj_pixel_details. It may be NULL. */
    void (*on_triangle)(void *user, adj_id id, const double matrix[3][3]);
    uint64_t reserved[4];
} adj_close_up;

/* A pixel that a caller's rasterizer has found. */
typedef struct adj_found_pixel {
    int32_t x, y;
    float weights[3]; /* of the vertices; it is shaded as that point of the triangle */
    float depth;      /* z/w */
} adj_found_pixel;

/* A triangle, in one of the tiles that its bounding box meets. */
typedef struct adj_triangle_in_tile {
    adj_id id;
    uint64_t serial; /* the same in each of its tiles, and that of no other triangle of the frame */
    uint32_t tile;
    /* (x w, y w, z, w), with x and y in pixels and snapped. Whatever the camera, z/w is 1 on the
     * near plane and 0 on the far one. */
    float vertices[3][4];
    uint32_t plane_count;                    /* of the clip planes that may cut it */
    float distances[ADJ_MAX_CLIP_PLANES][3]; /* of each vertex, from each of those */

    /* Out. The pixels must last until the frame ends. Any that are outside the tile are ignored. */
    const adj_found_pixel *pixels;
    uint32_t pixel_count;
    bool is_clipped; /* default: the renderer tests them against the clip planes */
} adj_triangle_in_tile;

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
    const adj_close_up *close_up;
    /* The name of a pass, as in adj_pass_stats. If the frame runs it, its texture takes the place
     * of the picture, also in a refinement. */
    const char *shown_pass;
    adj_channel channel; /* what on_fragment is given in place of the finished colour */
    /* Finds each triangle's pixels in place of the rasterizer. The frame must have one sample a
     * pixel. on_square is then told only of boxes and pixels. */
    void (*find_pixels)(void *user, adj_triangle_in_tile *triangle);
    uint64_t reserved[2];
} adj_debug;

#ifdef __cplusplus
}
#endif
#endif
