/* The encoders. Each is false, with the cause in errno, if it could not write the whole file. */
#ifndef MODEL_WRITE_IMAGES_H
#define MODEL_WRITE_IMAGES_H

#include "output.h"

/* The top row first. The first `channels` of each pixel's `stride` floats are written. */
typedef struct float_image {
    const float *values;
    uint32_t width, height, stride, channels;
} float_image;

bool write_png(output *o, adj_target t, bool with_alpha);
bool write_jpeg(output *o, adj_target t);
bool write_pfm(output *o, float_image image);
bool write_exr(output *o, float_image image);

#endif
