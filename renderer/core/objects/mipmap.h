/* Fills every level of a texture after the first, without its border. */
#ifndef ADJ_OBJECTS_MIPMAP_H
#define ADJ_OBJECTS_MIPMAP_H

#include "texture.h"

void adj_build_mipmaps(adj_texture *texture);

#endif
