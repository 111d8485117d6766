/* From tables of vertices and faces to a scene's parts. */
#ifndef MODEL_READ_TABLE_MESH_H
#define MODEL_READ_TABLE_MESH_H

#include "model/read/shared/soup/soup.h"
#include "table.h"

typedef struct mesh_tables {
    const table *vertices, *faces; /* with no faces, it is a cloud of points */
    bool strips;                   /* the faces are strips, parted by -1 */
    image **textures;
    uint32_t texture_count;
} mesh_tables;

/* Drops the file as soon as it has been read. */
void add_tables(loader *l, const mesh_tables *tables, bytes file);

#endif
