/* The last step of loading: from arrays and image files to the renderer's meshes and textures. */
#ifndef MODEL_READ_FINISH_H
#define MODEL_READ_FINISH_H

#include "model/read/shared/loader.h"

void finish_scene(loader *l);

#endif
