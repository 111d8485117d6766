/* Decodes textures and environment pictures. */
#ifndef MODEL_READ_IMAGE_IMAGE_H
#define MODEL_READ_IMAGE_IMAGE_H

#include "model/scene/scene.h"

/* RGBA texels from malloc. NULL with the image's `problem` set, or if there is no memory. Texels
 * that are floats are encoded as sRGB if the picture `is_colour`, and not data. */
uint8_t *decode_image(image *picture, bool is_colour, uint32_t *width, uint32_t *height);

/* Returns what is wrong with it, or NULL. Either way the caller frees the pixels. */
const char *decode_radiance(bytes file, adj_environment_desc *out);

#endif
