/* Decodes textures and environment pictures. */
#ifndef MODEL_READ_IMAGE_IMAGE_H
#define MODEL_READ_IMAGE_IMAGE_H

#include "model/scene/scene.h"

/* An image_decoder. */
uint8_t *decode_image(image *picture, uint32_t *width, uint32_t *height);

/* Both fail unless the picture is whole, and of the target's size. */
bool decode_png(bytes file, adj_target out);
bool decode_jpeg(bytes file, adj_target out);

/* Returns what is wrong with it, or NULL. Either way the caller frees the pixels. */
const char *decode_radiance(bytes file, adj_environment_desc *out);

/* From a Radiance .hdr file. NULL on failure. */
adj_environment *load_environment(const char *path, uint32_t threads, failure *f);

#endif
