/* FBX's Phong materials, and the physical ones that 3ds Max and Maya keep in properties of their
 * own. */
#ifndef READ_FBX_MATERIALS_H
#define READ_FBX_MATERIALS_H

#include "objects.h"

/* Finds the pictures that are inside the file. Call it first. */
void index_embedded_images(fbx_file *f);

/* The material may be NULL. */
adj_material *convert_fbx_material(fbx_file *f, fbx_object *material, bool has_vertex_colours);

/* The texture of its base colour, or NULL. */
const fbx_object *colour_texture_of(fbx_file *f, const fbx_object *material);

#endif
