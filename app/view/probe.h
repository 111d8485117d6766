/* What is seen at one pixel, found without drawing the rest. */
#ifndef VIEW_PROBE_H
#define VIEW_PROBE_H

#include "picture.h"

/* In the model's space. */
typedef struct probe {
    double position[3], corners[3][3];
    uint32_t node; /* or ADJ_NONE */
} probe;

/* In a picture of that size. False if nothing is there. */
bool probe_pixel(picture *p, moment when, adj_target size, int x, int y, probe *out);

#endif
