/* What the nodes of an Assimp scene refer to, each as its glTF counterpart. */
#ifndef MODEL_READ_ASSIMP_HELPER_PARTS_H
#define MODEL_READ_ASSIMP_HELPER_PARTS_H

#include "converter.h"

void convert_materials(converter *c);
/* Returns the index of its skin, or -1. */
json_int_t convert_mesh(converter *c, const struct aiMesh *mesh);
void convert_animations(converter *c);

#endif
