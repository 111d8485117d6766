/* A pass is one run of the pipeline, which no stage may change:
 *
 *   prepare draws -> cull and bin clusters -> for each tile:
 *       vertex -> setup -> coarse -> fine -> shade -> resolve
 *
 * Inside the pipeline depth is always reversed (1 near, 0 far), and positions are measured from
 * the camera, so that a model far from the origin keeps its precision. */
#ifndef ADJ_STATE_PASS_H
#define ADJ_STATE_PASS_H

#include "core/base/matrix.h"
#include "draw.h"
#include "light_index.h"
#include "pass_outputs.h"
#include "slots.h"

typedef struct pass pass;

typedef struct sphere {
    const float *centre;
    float radius;
} sphere;

/* What a pass makes of glass, blended surfaces and shadow catchers. */
typedef enum see_through_rule {
    SEE_THROUGH_BLENDED,  /* they go in the A-buffer; if the pass does not shade, they are opaque */
    SEE_THROUGH_DITHERED, /* a screen door, which the map's filter must average */
    SEE_THROUGH_WHERE_SOLID /* only where alpha is 1 */
} see_through_rule;

/* The part of a row in the table of passes that the stages follow. */
typedef struct pass_rules {
    bool (*takes)(const pass *p, const prepared_draw *d); /* whether the draw is in the pass */
    bool shades;                                          /* otherwise it has only depths */
    lighting lighting;
    see_through_rule see_through;
    bool from_a_light;        /* both faces are drawn, and points and lines are one texel wide */
    bool keeps_every_surface; /* opaque ones go in the A-buffer too */
    bool keeps_normals;       /* they are not reversed on a back face */
    bool draws_every_point;   /* otherwise a few of a tiny cluster's points stand for it */
    bool takes_sorted;        /* see slots.h */
} pass_rules;

/* What a refinement has added up so far: for each tile, planes in the order of its pixels. */
typedef struct running_mean {
    float *sums; /* NULL unless the picture is being refined */
    uint32_t iteration;
    bool is_last; /* the mean goes to the target after this iteration */
} running_mean;

enum { SURFACE_SUM_PLANES = 10, FOREGROUND_SUM_PLANES = 4 };

/* The part of a tile that is drawn. */
typedef struct tile_part {
    box pixels;       /* of the screen; whole quads, but at its sides */
    float near_limit; /* the nearest depth; 0 leaves the tile empty */
} tile_part;

/* What the tile loop found at the inspected pixel. */
typedef struct inspected_pixel {
    adj_id owners[MAX_SAMPLES],
        opaque[MAX_SAMPLES]; /* the nearest surface, and the nearest opaque one */
    float opaque_depths[MAX_SAMPLES];
    uint32_t triangle; /* the first owner, as in a record */
    float depth;       /* likewise */
} inspected_pixel;

struct pass {
    const struct pass_type *type; /* its row in the table; only the tile loop looks at it */
    pass_rules rules;
    const adj_frame *frame;
    const prepared_draw *draws;
    const light_index *lights;
    slots slots;
    const pass_outputs *inputs; /* those that its row says it reads */
    const void *output;         /* the member of pass_outputs that its row writes */
    uint32_t map_index;         /* which one, if its row draws several */

    int32_t width, height, samples;
    int32_t tiles_across;
    uint32_t tile_count;
    const tile_part *tile_parts; /* NULL if all of every tile is drawn */
    const bool *kept_tiles;      /* those that the output holds already; NULL if there are none */
    matrix to_clip;              /* from world space */
    double origin[3];            /* the camera's place in it */
    float eye[4];                /* homogeneous, so that an orthographic camera has one too */
    float rays[3][3];            /* the view ray at subpixel (x, y) is x [0] + y [1] + [2] */
    uint32_t clip_plane_count;
    float clip_planes[MAX_PASS_PLANES][4];
    float cloud_width_scale; /* on the width of points that have no normals; 0 leaves it alone */

    bool needs_records;      /* something will ask which triangle a sample shows */
    bool needs_normals;      /* in the records, whether or not shading does */
    bool needs_linear_light; /* unclamped, at every pixel */
    bool takes_shortcuts;
    bool shades_by_quads; /* see shade/quad_batch.h */
    bool backdrop_on_lattice;
    bool tone_maps;
    float exposure;
    float least_roughness; /* so that a small picture has no highlights of one texel, which would
                              flash */
    float light_range;     /* if not 0, light is summed as a share of this, and clamped there */
    sampling sampling;
    running_mean mean;
    struct probe_fill *fill; /* NULL unless the frame fills probes, in place of drawing a picture */

    bool times_stages;
    adj_traversal traversal; /* from here on all is zero, except in the picture */
    adj_what_if what_if;
    bool keeps_hidden;          /* a cluster is opened even if nearer ones hide it */
    bool takes_slow_routes;     /* a hook or a what-if needs every quad to be tested in full */
    adj_debug debug;            /* for its hooks */
    inspected_pixel *inspected; /* NULL unless there is an inspection */
};

static inline size_t sum_planes(const pass *p) {
    return SURFACE_SUM_PLANES + (p->slots.shapes ? FOREGROUND_SUM_PLANES : 0);
}

/* Only in the bundles pass. */
static inline const bundle *bundle_drawn_by(const pass *p) {
    return *(const bundle *const *)p->output + p->map_index;
}

static inline bool is_perspective(const pass *p) { return p->eye[3] != 0; }

static inline bool finds_patches(const pass *p) { return p->takes_shortcuts && p->samples > 1; }

static inline adj_channel shown_channel(const pass *p) {
    bool is_of_material = p->debug.on_fragment && p->debug.channel != ADJ_CHANNEL_CLUSTER;
    return is_of_material ? p->debug.channel : ADJ_CHANNEL_NONE;
}

static inline bool wants_surfaces(const adj_target *t) {
    return t->depth || t->ids || t->w || t->normals;
}

static inline bool is_tile_kept(const pass *p, uint32_t index) {
    return p->kept_tiles && p->kept_tiles[index];
}

static inline box screen_box(const pass *p) { return (box){0, 0, p->width - 1, p->height - 1}; }

/* z/w in the camera's own convention. */
static inline double camera_depth(const pass *p, double depth) {
    adj_depth_range range = p->frame->camera.depth_range;
    if (range == ADJ_DEPTH_ONE_TO_ZERO) return depth;
    return range == ADJ_DEPTH_ZERO_TO_ONE ? 1 - depth : 1 - 2 * depth;
}

#endif
