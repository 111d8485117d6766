/* Fills the first level of a texture of combined_texels, without its border. */
#ifndef ADJ_OBJECTS_COMBINE_H
#define ADJ_OBJECTS_COMBINE_H

#include "texture.h"

void adj_combine_maps(const adj_texture *t, const adj_texture_desc *desc, size_t pitch);

#endif
