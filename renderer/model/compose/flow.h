/* Optical flow: how far across the picture each visible point moves from one view to the next. */
#ifndef MODEL_COMPOSE_FLOW_H
#define MODEL_COMPOSE_FLOW_H

#include "composer.h"

/* From a point in the eye's space to its pixel. */
typedef struct imaging {
    adj_camera camera;
    uint32_t width, height;
    double intrinsics[5];
    const double *distortion;
} imaging;

/* What is needed of the next view, which outlasts the composer's own pose of it. */
typedef struct next_pose {
    imaging imaging;
    struct moved_draw *draws;
    uint32_t draw_count;
} next_pose;

/* Composes the view's `next`. */
adj_status take_next_pose(adj_stage *composer, const adj_view *view, adj_target size,
                          next_pose *out, adj_error *error);
void release_next_pose(next_pose *next);

/* The composer has since composed the view itself. `frame` has the camera that drew the picture's
 * depth and ids. */
adj_status find_flow(adj_stage *composer, const adj_view *view, const next_pose *next,
                     const adj_frame *frame, const adj_picture *out);

#endif
