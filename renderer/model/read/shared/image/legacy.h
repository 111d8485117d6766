/* The kinds of BMP and TGA that stb_image refuses or misreads. */
#ifndef MODEL_READ_IMAGE_LEGACY_H
#define MODEL_READ_IMAGE_LEGACY_H

#include "model/base/text.h"

/* False if it is none of those. */
bool measure_legacy(bytes file, int *width, int *height);
bool decode_legacy(bytes file, adj_target out);

#endif
