/* Stonework that the showcase and the hall share. */
#ifndef SCENES_MASONRY_H
#define SCENES_MASONRY_H

#include "shapes.h"

#define COLUMN_HEIGHT 4.0f

typedef struct column {
    part *base, *shaft, *capital, *slab;
} column;

/* The shaft has 16 flutes and so many `sides`. The rest is in proportion. */
column add_column(set *s, adj_material *stone, adj_material *trim, uint32_t sides, lathe *turn);
node *place_column(set *s, const column *c, vec3 foot, double turns);

/* One unit tall. */
part *add_vase(set *s, uint32_t columns, uint32_t rows, adj_material *material);

#endif
