/* An Assimp scene on its way into GLB. */
#ifndef MODEL_READ_ASSIMP_HELPER_CONVERTER_H
#define MODEL_READ_ASSIMP_HELPER_CONVERTER_H

#include "model/base/maths.h"
#include "model/read/shared/helper/glb.h"

#include <assimp/scene.h>

typedef struct converter {
    const struct aiScene *model;
    const char *extension;
    json_t *nodes_by_name, *textures_by_name;
    glb_writer glb;
} converter;

/* The index of the first node with that name, or -1. */
static inline json_int_t node_named(const converter *c, const struct aiString *name) {
    const json_t *index = json_object_get(c->nodes_by_name, name->data);
    return index ? json_integer_value(index) : -1;
}

#endif
