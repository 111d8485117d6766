/* Collada's meshes. */
#ifndef MODEL_READ_COLLADA_GEOMETRY_H
#define MODEL_READ_COLLADA_GEOMETRY_H

#include "document.h"

/* Gives the node all of an element's <instance_geometry> as one mesh, since SketchUp puts the two
 * sides of a face in two. Elements that say the same share their parts. */
void attach_geometries(collada_file *f, const xml *owner, node *n);

/* One that is to be deformed, with the materials that an <instance_controller> binds. Returns how
 * many positions it has. */
size_t attach_deformable(collada_file *f, const xml *geometry, const xml *instance, node *n);

#endif
