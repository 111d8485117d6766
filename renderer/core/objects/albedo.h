/* Fills in an environment's albedo tables for one of their ALBEDO_SIZE steps of roughness. */
#ifndef ADJ_OBJECTS_ALBEDO_H
#define ADJ_OBJECTS_ALBEDO_H

#include "environment.h"

void adj_integrate_albedo(adj_environment *e, int row);

#endif
