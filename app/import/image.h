/* Decodes textures and environment pictures. */
#ifndef IMPORT_IMAGE_H
#define IMPORT_IMAGE_H

#include "scene/scene.h"

/* An image_decoder. */
uint8_t *decode_image(image *picture, uint32_t *width, uint32_t *height);

/* From a Radiance .hdr file. NULL on failure. */
adj_environment *load_environment(const char *path, uint32_t threads, failure *f);

#endif
