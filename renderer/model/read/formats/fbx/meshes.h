/* An FBX model's geometry, with its skin and blend shapes. */
#ifndef READ_FBX_MESHES_H
#define READ_FBX_MESHES_H

#include "models.h"

/* Every model must have been added, for any may be a bone. */
void attach_geometry(fbx_file *f, fbx_model *m, fbx_object *geometry);

/* It takes a model. */
weight_sampler weigh_blend_shapes;

#endif
