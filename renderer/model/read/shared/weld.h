/* Gives an unindexed part indices, so that corners that agree in everything share a vertex. */
#ifndef MODEL_READ_WELD_H
#define MODEL_READ_WELD_H

#include "loader.h"

void weld(loader *l, adj_mesh_desc *g);

#endif
