/* Where a draw's bounding box falls in a pass. */
#ifndef PASSES_SCREEN_BOUNDS_H
#define PASSES_SCREEN_BOUNDS_H

#include "core/pipeline/draw_list.h"
#include "core/state/pass.h"

enum { SIDE_MARGIN = 8 }; /* in pixels */

typedef struct screen_bounds {
    float low[2], high[2]; /* in pixels; they mean nothing unless least_w is above 0 */
    float least_w, most_w;
    float nearest;       /* depth */
    float radius;        /* in the world: the root mean square of half of the box's sides */
    bool is_out_of_view; /* behind the eye, or more than that margin beyond a side */
} screen_bounds;

screen_bounds adj_screen_bounds(const pass *view, placed_box placed);

/* Its pixels and those within `margin`. A box that reaches behind the eye may be anywhere. */
box adj_pixels_around(screen_bounds bounds, float margin);

#endif
