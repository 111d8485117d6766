/* The passes' points of view. Each is made from the picture's, whose origin it keeps. */
#ifndef ADJ_FRAME_VIEWS_H
#define ADJ_FRAME_VIEWS_H

#include "core/state/pass.h"

typedef struct sphere {
    const float *centre;
    float radius;
} sphere;

pass adj_camera_pass(const adj_frame *f);

/* `to_clip` goes to a cube from -1 to 1, with depth from 1 to 0. */
pass adj_view_through(const pass *camera, pass_kind kind, matrix to_clip, int32_t width,
                      int32_t height);

/* The camera's view at another size, with one sample a pixel. */
pass adj_resized_view(const pass *camera, pass_kind kind, int32_t width, int32_t height);

/* The same, reflected in a plane, and then left to right so that faces keep their winding. */
pass adj_mirrored_view(const pass *camera, const float plane[4], int32_t width, int32_t height);

/* A square view in parallel that just holds the sphere. `axes` are right, up and backwards. */
pass adj_parallel_view(const pass *camera, pass_kind kind, float axes[3][3], sphere around,
                       int32_t size);

/* A square view in perspective, whose sides are at this tangent from its axis. */
pass adj_lamp_view(const pass *camera, float axes[3][3], const float place[3], float tangent,
                   float near, int32_t size);

/* Moves what the pass sees by a fraction of a pixel. */
void adj_shift_view(pass *p, float x_pixels, float y_pixels);

/* For looking up what the pass drew. Returns how many pixels a unit is where w is 1. */
float adj_make_projector(const pass *p, projector out);

#endif
