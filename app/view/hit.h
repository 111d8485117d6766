/* What is seen at one pixel, found without drawing the rest. */
#ifndef VIEW_HIT_H
#define VIEW_HIT_H

#include "picture.h"

/* In the model's space. */
typedef struct surface_hit {
    double position[3], corners[3][3];
    uint32_t draw;
    adj_source source;
} surface_hit;

/* In a picture of that size. False if nothing is there. */
bool find_hit(picture *p, moment when, adj_target size, int x, int y, surface_hit *out);

#endif
