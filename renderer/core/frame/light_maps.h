/* Draws a pass into a light map, but only in the tiles where it will be looked up. */
#ifndef ADJ_FRAME_LIGHT_MAPS_H
#define ADJ_FRAME_LIGHT_MAPS_H

#include "renderer.h"

typedef struct light_map_plan {
    pass view;
    light_map map;
    float *ceilings;
    float blur; /* the most that will be asked for, in texels */
} light_map_plan;

/* It starts with no tiles wanted. False if there is no memory. */
bool adj_plan_light_map(buffer *memory, pass view, light_map_plan *out);

/* Of what is there, it needs nothing nearer than `ceiling`. */
void adj_want_pixels(light_map_plan *plan, box pixels, float ceiling);

/* Leaves `out` alone if no tile is wanted. */
adj_status adj_draw_light_map(adj_renderer *r, light_map_plan *plan, light_map *out);

#endif
