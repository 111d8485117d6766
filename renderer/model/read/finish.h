/* The last step of loading: from arrays and image files to the renderer's meshes and textures. */
#ifndef MODEL_READ_FINISH_H
#define MODEL_READ_FINISH_H

#include "loader.h"

/* Fills in an image's texels, from malloc, or else its `problem`. */
typedef uint8_t *image_decoder(image *picture, uint32_t *width, uint32_t *height);

void finish_scene(loader *l, image_decoder *decode);

#endif
