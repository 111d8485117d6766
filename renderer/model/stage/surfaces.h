/* The distance and normal of the nearest surface, translucent or not, at each pixel's centre. */
#ifndef MODEL_STAGE_SURFACES_H
#define MODEL_STAGE_SURFACES_H

#include "stage.h"

typedef struct surfaces {
    uint32_t width, height;
    lens lens;
    float *distances; /* along the view axis; infinite where there is nothing */
    vec3 *normals;    /* in stage space; zero where there is nothing */
} surfaces;

/* Draws a composed frame again at the size in `out`, without its floor. Free `out` either way. */
bool find_surfaces(viewer *v, adj_frame frame, surfaces *out, failure *f);
void free_surfaces(surfaces *s);

#endif
