/* Loads a model file or a built-in scene. */
#ifndef MODEL_READ_IMPORT_H
#define MODEL_READ_IMPORT_H

#include "loader.h"

/* NULL on failure, which then names the file and the cause. Any thread may call it. */
scene *load_scene(const load_request *request, failure *f);

/* The readers. Each may replace or free `file`, which the loader owns. */
void read_gltf(loader *l, bytes file);
void read_stl(loader *l, bytes file);
void read_through_assimp(loader *l, bytes file);

/* The file as UTF-8 with no byte-order mark, if it is Unicode text of any kind. */
bytes as_unwrapped_text(loader *l, bytes file);

/* Gives an unindexed part indices, so that corners that agree in everything share a vertex. */
void weld(loader *l, adj_mesh_desc *g);

#endif
