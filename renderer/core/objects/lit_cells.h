/* Finds the black parts of a texture, which as an emissive map need not be read. */
#ifndef OBJECTS_LIT_CELLS_H
#define OBJECTS_LIT_CELLS_H

#include "texture.h"

/* Its texels must be narrow. */
void adj_find_lit_cells(adj_texture *t);

#endif
