/* Collada's materials, each of which is an instance of an effect. */
#ifndef MODEL_READ_COLLADA_EFFECTS_H
#define MODEL_READ_COLLADA_EFFECTS_H

#include "document.h"

/* The material may be NULL. */
adj_material *convert_collada_material(collada_file *f, xml *material, bool has_vertex_colours);

/* The <texture> of its colour, or NULL. */
const xml *colour_texture_in(collada_file *f, const xml *material);

#endif
