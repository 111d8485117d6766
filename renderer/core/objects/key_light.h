/* Finds the sun or the main lamp of a panorama. */
#ifndef ADJ_OBJECTS_KEY_LIGHT_H
#define ADJ_OBJECTS_KEY_LIGHT_H

#include "environment.h"

enum { FINE_ROWS = 2 * COARSE_ROWS };

/* The panorama's mean radiance over each cell. */
typedef float fine_grid[FINE_ROWS][2 * FINE_ROWS][3];

/* Sets the environment's `peak` and `key`, and takes the key out of the grid. */
void adj_take_key_light(const adj_environment_desc *d, fine_grid grid, adj_environment *e);

#endif
