/* Collada's skins and morphs. */
#ifndef MODEL_READ_COLLADA_CONTROLLERS_H
#define MODEL_READ_COLLADA_CONTROLLERS_H

#include "sources.h"

/* Gives the node the mesh of an <instance_controller>. The scene's nodes must have been made.
 * Returns the source of its morph weights, or NULL. */
source *attach_controller(collada_file *f, const xml *scene_element, const xml *instance, node *n);

#endif
