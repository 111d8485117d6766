/* Splats in PLY's tables: as trainers write them, or compressed as SuperSplat does. */
#ifndef MODEL_READ_SPLATS_PLY_SPLATS_H
#define MODEL_READ_SPLATS_PLY_SPLATS_H

#include "model/read/shared/table/table.h"

typedef struct splat_tables {
    const table *vertices;
    const table *chunks, *harmonics; /* of a compressed file; each may be NULL */
    bool antialiased;
} splat_tables;

/* False if the vertices are not splats. Otherwise it drops the file. */
bool add_splat_tables(loader *l, splat_tables tables, bytes file);

#endif
