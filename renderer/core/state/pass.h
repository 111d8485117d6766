/* One run of the pipeline, which no stage may change:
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
#include "lighting.h"

/* What a pass draws. From PASS_TINT on, it shades. */
typedef enum pass_kind {
    PASS_SHADOW,
    PASS_LAMP,
    PASS_OCCLUSION,
    PASS_TINT,
    PASS_BUNDLE,
    PASS_BEHIND,
    PASS_MIRROR,
    PASS_PICTURE
} pass_kind;

/* What a refinement has added up so far: for each tile, planes in the order of its pixels. */
typedef struct running_mean {
    float *sums;
    uint32_t index; /* of this pass */
    bool shown;     /* the mean is to go to the target after it */
} running_mean;

enum { SUM_PLANES = 10 };

typedef struct pass {
    pass_kind kind;
    const adj_frame *frame;
    const prepared_draw *draws;
    adj_debug debug; /* zero except in the main pass */
    bool shades, tone_maps;
    bool keeps_light; /* unclamped, at every pixel */
    sampling sampling;
    int32_t width, height, samples;
    int32_t tiles_across;
    uint32_t tile_count;

    matrix to_clip;   /* from world space */
    double origin[3]; /* the camera's place in it */
    float eye[4];     /* homogeneous, so that an orthographic camera has one too */
    float rays[3][3]; /* the view ray at subpixel (x, y) is x [0] + y [1] + [2] */
    float exposure;

    const lighting_maps *maps;
    const void *drawn; /* the one that it draws, of the type that its kind says */
    running_mean mean; /* with no sums unless the picture is being refined */
} pass;

static inline box screen_box(const pass *p) { return (box){0, 0, p->width - 1, p->height - 1}; }

static inline bool is_from_a_light(const pass *p) {
    return p->kind <= PASS_LAMP || p->kind == PASS_TINT || p->kind == PASS_BUNDLE;
}

/* Whether anything will ask which triangle a sample shows. */
static inline bool keeps_rows(const pass *p) {
    return p->shades || (p->kind == PASS_PICTURE &&
                         (p->frame->target.ids || p->frame->target.w || p->debug.inspection));
}

/* z/w in the camera's own convention. */
static inline double camera_depth(const pass *p, double depth) {
    adj_depth_range range = p->frame->camera.depth_range;
    if (range == ADJ_DEPTH_ONE_TO_ZERO) return depth;
    return range == ADJ_DEPTH_ZERO_TO_ONE ? 1 - depth : 1 - 2 * depth;
}

#endif
