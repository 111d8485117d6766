/* An Assimp scene as GLB, in the file's own units and axes. */
#ifndef MODEL_READ_ASSIMP_HELPER_CONVERT_H
#define MODEL_READ_ASSIMP_HELPER_CONVERT_H

#include "model/base/text.h"

#include <assimp/scene.h>

bool stands_on_z(const struct aiScene *model, const char *extension);
bytes convert_to_glb(const struct aiScene *model, const char *extension);

#endif
