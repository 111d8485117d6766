/* Reads an equirectangular picture of the surroundings. */
#ifndef ADJ_OBJECTS_PANORAMA_H
#define ADJ_OBJECTS_PANORAMA_H

#include "adjugate.h"

/* Bit k of a mirror says that axis k is reversed. */
enum { MIRRORS = 8 };

/* Finite, and not negative. */
static inline float panorama_value(const adj_environment_desc *d, uint32_t x, uint32_t y,
                                   size_t c) {
    float value = d->pixels[3 * ((size_t)y * d->width + x) + c];
    return value > 0 ? value < 1e12f ? value : 1e12f : 0;
}

/* Through a point that is so far across and down the picture, each from 0 to 1. */
void adj_panorama_direction(double across, double down, float direction[3]);

/* The mean, by solid angle, over each cell of one row of a grid of `rows` by twice as many. */
void adj_panorama_average(const adj_environment_desc *d, uint32_t row, uint32_t rows,
                          float (*rgb)[3]);

/* What is seen in a direction, and in each of its mirror images. */
void adj_panorama_sample(const adj_environment_desc *d, const float direction[3],
                         float rgb[MIRRORS][3]);

#endif
