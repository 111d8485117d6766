/* How far away the content's surfaces are, from any point and in any direction. It draws tiny
 * orthographic depth maps, in which every surface is solid and has two sides. All is in the frame's
 * world, which has +Y up. */
#ifndef VIEW_RANGE_FINDER_H
#define VIEW_RANGE_FINDER_H

#include "picture.h"

typedef struct range_finder {
    adj_renderer *renderer;
    adj_frame frame;
    adj_draw *draws;
    double to_model[16];
    vec3 low, high; /* around the content */
} range_finder;

/* It lasts until the picture is next composed. Stop it unless this fails. */
bool start_range_finder(range_finder *r, picture *p, moment when);
void stop_range_finder(range_finder *r);

void point_to_world(const range_finder *r, const double point[3], vec3 out);
void point_to_model(const range_finder *r, const vec3 point, double out[3]);

/* Parallel rays from a rectangle. It is level, or it points straight up or down. */
typedef struct beam {
    vec3 centre, ahead;
    float width, height, length;
    uint32_t columns, rows;
} beam;

/* Row by row from the top, each from the left. A ray that meets nothing has an infinite range. */
void find_ranges(const range_finder *r, beam b, float *ranges);

#endif
