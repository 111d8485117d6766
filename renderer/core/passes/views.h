/* The passes' points of view. Each is made from the picture's, whose origin it keeps. */
#ifndef PASSES_VIEWS_H
#define PASSES_VIEWS_H

#include "core/pipeline/pass_type.h"

/* The picture's view. It becomes a pass when it is given a row. */
pass adj_camera_view(const adj_frame *f);

/* The context's camera, as a pass of the context's row. */
pass adj_picture_view(const pass_context *c);

/* For a row that writes the picture, and also sets its output. It is the caller's target, unless a
 * later pass reads it: then it is in the row's memory. False if there is none. */
bool adj_choose_target(const pass_context *c, int32_t width, int32_t height, adj_target *out);

/* One sample a pixel. `to_clip` goes to a cube from -1 to 1, with depth from 1 to 0. */
pass adj_view_through(const pass_context *c, matrix to_clip, int32_t width, int32_t height);

/* The camera's view at another size. */
pass adj_resized_view(const pass_context *c, int32_t width, int32_t height);

/* The same, reflected in a plane, and then left to right so that faces keep their winding. What is
 * behind the plane is clipped away. */
pass adj_mirrored_view(const pass_context *c, const float plane[4], int32_t width, int32_t height);

/* A view in parallel of a box. `axes` are right, up and backwards. */
pass adj_box_view(const pass_context *c, const float axes[3][3], const float centre[3],
                  const float half_sides[3], int32_t width, int32_t height);

/* A square one that just holds the sphere. */
pass adj_parallel_view(const pass_context *c, const float axes[3][3], sphere around, int32_t size);

/* The same across one of the cascades, with its texels on a grid that is fixed in the world. Its
 * depths run from the far side of `farthest` to the near side of all the casters. */
pass adj_cascade_view(const pass_context *c, const float axes[3][3], const cascade *around,
                      sphere farthest, int32_t size);

/* A square view from a light. `face` is of a point light's cube, or a directional one's cascade. */
pass adj_lamp_view(const pass_context *c, const adj_light *light, int face, int32_t size);

/* Moves what the pass sees by a fraction of a pixel. */
void adj_shift_view(pass *p, float x_pixels, float y_pixels);

/* For looking up what the pass drew. Returns how many pixels a unit is where w is 1. */
float adj_make_projector(const pass *p, projector out);

/* The camera's, with a pixel for the first pixel of each quad of its whole tiles, and one more row
 * and column. */
pass adj_lattice_view(const pass_context *c);

/* For a smaller copy of the picture, which will be seen enlarged: it gets the picture's samples. */
void adj_antialias_copy(const pass *camera, pass *copy);

#endif
