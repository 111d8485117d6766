/* Reads an equirectangular picture of the surroundings. */
#ifndef ADJ_OBJECTS_PANORAMA_H
#define ADJ_OBJECTS_PANORAMA_H

#include "adjugate.h"

/* Bit k of a mirror says that axis k is reversed. */
enum { MIRRORS = 8 };

float adj_panorama_peak(const adj_environment_desc *d);

/* The mean over one cell of a grid that has `rows` rows and twice as many columns. */
void adj_panorama_average(const adj_environment_desc *d, uint32_t column, uint32_t row,
                          uint32_t rows, float rgb[3]);

/* What is seen in a direction, and in each of its mirror images. */
void adj_panorama_sample(const adj_environment_desc *d, const float direction[3],
                         float rgb[MIRRORS][3]);

#endif
