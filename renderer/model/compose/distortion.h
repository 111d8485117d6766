/* Lens distortion, by OpenCV's model. A straight picture is drawn, larger and finer, and each
 * pixel of the distorted one is looked up in it. */
#ifndef MODEL_COMPOSE_DISTORTION_H
#define MODEL_COMPOSE_DISTORTION_H

#include "model/base/array.h"

#include <adjugate_model.h>

enum { DISTORTION_TERMS = 8 };

typedef struct distortion_map {
    double made_for[2 + 5 + DISTORTION_TERMS]; /* the size, the intrinsics and the terms */
    float (*sources)[2]; /* each pixel's place in the straight picture; NaN if no ray reaches it */
    uint32_t straight_width, straight_height;
    double straight_intrinsics[5];
    array buffers; /* of the straight picture */
} distortion_map;

/* The terms may be NULL. */
bool has_distortion(const double *terms);

/* Moves a pixel of a straight picture with those intrinsics to where the lens puts it. */
void distort_pixel(const double intrinsics[5], const double *terms, double pixel[2]);

/* Gives the straight picture the buffers that `out` has. False if there is no memory. */
bool plan_distortion(distortion_map *map, const double intrinsics[5], const double *terms,
                     const adj_picture *out, uint32_t mask_count, adj_picture *straight);

void distort_picture(const distortion_map *map, const adj_picture *straight, uint32_t mask_count,
                     const adj_picture *out);

void release_distortion_map(distortion_map *map);

#endif
