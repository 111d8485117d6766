/* Runs the user's rasterizer once for each triangle, over the whole screen, and hands its pixels to
 * the renderer a tile at a time. It is used only in a copy of the process, and frees nothing. */
#ifndef OWN_CODE_FOUND_PIXELS_H
#define OWN_CODE_FOUND_PIXELS_H

#include "process.h"

#include <adjugate_debug.h>
#include <lesson.h>

typedef void rasterizer_function(const triangle *t, screen *s);

typedef struct found_pixels {
    screen screen; /* first, so that the whole can be found from it */
    rasterizer_function *rasterize;
    call_counts *calls;
    adj_error *problem; /* which ends the copy */
    double seconds;     /* in the rasterizer */

    struct found_triangle *triangles; /* a hash table, by serial */
    size_t triangle_count, capacity;
    adj_found_pixel *pixels; /* of the triangle in hand */
    size_t pixel_count, pixel_capacity;
} found_pixels;

/* For the find_pixels hook. */
void give_found_pixels(found_pixels *all, adj_triangle_in_tile *t);

#endif
