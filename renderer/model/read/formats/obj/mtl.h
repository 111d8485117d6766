/* MTL files, with the keys that are widely used for physically based materials. */
#ifndef MODEL_READ_OBJ_MTL_H
#define MODEL_READ_OBJ_MTL_H

#include "model/read/shared/containers.h"
#include "model/read/shared/text/scan.h"

typedef struct mtl_library {
    list materials;
    name_table by_name, files;
} mtl_library;

/* `names` is what follows mtllib. */
void read_mtl_files(loader *l, mtl_library *library, line names);

/* For a model that was renamed along with its MTL file. */
void read_mtl_of_same_name(loader *l, mtl_library *library);

/* Counted from 1, with 0 for a name that is not there. */
uint32_t find_mtl_material(loader *l, mtl_library *library, line name);

/* `coloured` says that the vertices have colours, which then take the place of the material's. */
adj_material *make_mtl_material(loader *l, const mtl_library *library, uint32_t index,
                                bool coloured);

#endif
