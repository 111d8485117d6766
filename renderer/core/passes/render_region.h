/* Draws a pass into a render texture, but only in the quads where it will be looked up. */
#ifndef PASSES_RENDER_REGION_H
#define PASSES_RENDER_REGION_H

#include "core/pipeline/renderer.h"

typedef struct region_plan {
    pass view;
    render_texture texture;
    tile_part *parts;   /* for each tile */
    box *region_before; /* that the memory was last laid out for */
    float blur;         /* the most that will be asked for, in texels */
    bool is_enlarged;   /* so it is smoothed first, or its edges would show steps */
} region_plan;

/* It starts with no tiles wanted. False if there is no memory. */
bool adj_plan_region(buffer *memory, pass view, region_plan *out);

/* Of what is in those pixels, it needs nothing nearer than `near_limit`. */
void adj_want_pixels(region_plan *plan, box pixels, float near_limit);

/* `out` must be where the row's write_tile looks. It is left alone if no tile is wanted. */
adj_status adj_draw_region(const pass_context *c, region_plan *plan, render_texture *out);

#endif
