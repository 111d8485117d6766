/* Writes pictures. Each file appears whole or not at all. */
#ifndef MODEL_WRITE_IMAGES_H
#define MODEL_WRITE_IMAGES_H

#include "model/base/failure.h"

#include <adjugate.h>

#define IMAGE_EXTENSIONS "png jpg jpeg"

/* PNG or JPEG, by the path's extension. Only PNG keeps alpha. */
bool write_image(const char *path, adj_target picture, bool with_alpha, failure *f);

/* `values` has the top row first, with 1 or 3 channels. */
bool write_pfm(const char *path, const float *values, uint32_t width, uint32_t height,
               size_t channels, failure *f);

#endif
