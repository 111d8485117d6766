/* Assimp's versions disagree about an FBX file's axes, cameras and skins. */
#ifndef MODEL_READ_ASSIMP_HELPER_FBX_H
#define MODEL_READ_ASSIMP_HELPER_FBX_H

#include <assimp/scene.h>
#include <stdbool.h>

bool is_fbx(const struct aiScene *model);

/* Leaves the scene in the file's own axes, with whole fields of view, and with bones that take a
 * mesh from its own space. */
void even_out_fbx(const struct aiScene *model);

#endif
