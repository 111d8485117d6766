/* Textures that are made from other pictures, where a format keeps apart what glTF packs. */
#ifndef MODEL_READ_IMAGE_RECIPES_H
#define MODEL_READ_IMAGE_RECIPES_H

#include "model/read/shared/loader.h"

/* Equal recipes give the same image. */
image *mix_images(loader *l, recipe r);

/* As decode_image(), for any image. It may run on any thread. */
uint8_t *cook_image(image *picture, uint32_t *width, uint32_t *height);

#endif
